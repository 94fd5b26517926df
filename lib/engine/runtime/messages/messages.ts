import type { Locale } from '../../../i18n/locale.js';
import type { FoundMessage } from '../../../messages/message-resolver-chain.js';
import type { MessageArguments, MessageOriginClass } from '../../../messages/message-resolver.js';
import { PlacedFailure, type Trace } from '../failures.js';
import type { ByteWriter } from '../output/byte-writer.js';
import { encodeOnce, type EncodedText } from '../output/encoded-text.js';
import type { Escape } from '../output/escape-markup.js';
import type { Render } from '../render.js';
import type { MessageMemo } from './message-memo.js';

/** Where a message is looked for. */
export interface MessageSite {
  readonly memo: MessageMemo;
  readonly origin: MessageOriginClass | undefined;
}

/** Text that depends only on the locale and the context path: a message without arguments, or else the links' root. */
export interface FixedText {
  readonly message?: MessageSite & { readonly key: string; readonly trace: Trace };
  readonly escapes: readonly Escape[];
}

/** What a unit has looked up so far for one locale and root. */
type Table = (string | EncodedText | Pick<FoundMessage, 'format'> | undefined)[];

const NO_ARGUMENTS: MessageArguments = Object.freeze([]);
const TABLES_PER_UNIT = 24;

export function findFirstMessage(
  render: Render,
  site: MessageSite,
  keys: readonly string[],
  args: MessageArguments,
): string | null {
  const { messages } = render.settings;
  if (messages.stable && !site.origin) return site.memo.findFirst(render, keys)?.format(args, render.timeZone) ?? null;
  return messages.resolveFirst(keys, args, render.locale, render.timeZone, site.memo.templates, site.origin);
}

export function findMessage(render: Render, site: MessageSite, key: string, args: MessageArguments): string | null {
  return findFirstMessage(render, site, [key], args);
}

export function getMessage(render: Render, site: MessageSite, key: string, args: MessageArguments): string {
  return (
    findMessage(render, site, key, args) ??
    render.settings.messages.absent(key, args, render.locale, site.memo.templates, site.origin)
  );
}

/** What `th:each` goes through: the items of a list, or else the one text. */
export function getMessageItems(render: Render, site: MessageSite, key: string, args: MessageArguments): unknown {
  const found = render.settings.messages.lookup(key, render.locale, site.memo.templates, site.origin);
  return found?.items?.(args, render.timeZone) ?? getMessage(render, site, key, args);
}

function lookUpToKeep(render: Render, site: MessageSite, key: string): FoundMessage | undefined {
  const { messages } = render.settings;
  return messages.stable ? messages.lookup(key, render.locale, site.memo.templates, site.origin) : undefined;
}

/** Fills a slot with a message that takes arguments. */
export function fillMessage(render: Render, table: Table, slot: number, site: MessageSite, key: string): Table[number] {
  const found = lookUpToKeep(render, site, key);
  table[slot] = found;
  return found ?? { format: (args) => getMessage(render, site, key, args) };
}

/** Fills a slot with a run of markup and fixed texts, joined into one string. */
export function fillText(render: Render, table: Table, slot: number, run: readonly (string | FixedText)[]): string {
  let lasting = true;
  const read = ({ message }: FixedText): string => {
    if (!message) return render.root;
    try {
      const constant = lookUpToKeep(render, message, message.key)?.constant;
      lasting &&= constant !== undefined;
      return constant ?? getMessage(render, message, message.key, NO_ARGUMENTS);
    } catch (failure) {
      throw new PlacedFailure(failure, message.trace);
    }
  };
  const text = run
    .map((part) => (typeof part === 'string' ? part : part.escapes.reduce((so, escape) => escape(so), read(part))))
    .join('');
  if (lasting) table[slot] = text;
  return text;
}

/** Writes such a run, and leaves its bytes in the slot if they will hold for later renders. */
export function fillBytes(writer: ByteWriter, ...[render, table, slot, run]: Parameters<typeof fillText>): void {
  const text = fillText(render, table, slot, run);
  if (table[slot] !== undefined) table[slot] = encodeOnce(text);
  writer.text(text);
}

/** A unit's tables. Slots are filled when they are first read, so a message that is never shown is never missed. */
export class Tables {
  private kept: { readonly locale: Locale; readonly root: string; readonly table: Table }[] = [];
  private revision = -1;

  constructor(private readonly size: number) {}

  for({ locale, root, settings }: Render): Table {
    const { revision } = settings.messages;
    if (revision !== this.revision) {
      this.revision = revision;
      this.kept = [];
    }
    for (const entry of this.kept) if (entry.locale === locale && entry.root === root) return entry.table;
    const table: Table = Array.from({ length: this.size });
    if (this.kept.push({ locale, root, table }) > TABLES_PER_UNIT) this.kept.shift();
    return table;
  }
}
