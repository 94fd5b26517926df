import type { Locale } from '../../../i18n/locale.js';
import type { FoundMessage } from '../../../messages/message-resolver-chain.js';
import type { LoadedTemplate } from '../../../resources/loaded-template.js';
import type { Render } from '../render.js';

const MOST_KEYS = 2000;
const LONGEST_KEY = 200;

/** Remembers what the chain said of computed keys, such as those of form errors, for one stack of templates. */
export class MessageMemo {
  private readonly byLocale = new Map<Locale, Map<string, FoundMessage | null>>();
  private revision = -1;
  private size = 0;

  constructor(readonly templates: readonly LoadedTemplate[]) {}

  /** The message of the first key that has one. Only for a chain that is stable. */
  findFirst({ locale, settings: { messages } }: Render, keys: readonly string[]): FoundMessage | null {
    const { revision } = messages;
    if (revision !== this.revision || this.size >= MOST_KEYS) {
      this.byLocale.clear();
      [this.revision, this.size] = [revision, 0];
    }
    let known = this.byLocale.get(locale);
    if (!known) this.byLocale.set(locale, (known = new Map()));
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index] as string;
      let found = known.get(key);
      if (found === undefined) {
        found = messages.lookup(key, locale, this.templates) ?? null;
        if (key.length <= LONGEST_KEY) known.set(key, found);
        this.size++;
      }
      if (found) return found;
    }
    return null;
  }
}
