import type { Locale } from '../../i18n/locale.js';
import type { FoundMessage } from '../../messages/message-resolver-chain.js';
import type { LoadedTemplate } from '../../resources/template-resolver-chain.js';
import type { Render } from './render.js';

const MOST_KEYS = 2000;
const LONGEST_KEY = 200;

/** Remembers what the chain said of computed keys, such as those of form errors, for one stack of templates. */
export class MessageMemo {
  private readonly byLocale = new Map<Locale, Map<string, FoundMessage | null>>();
  private revision = -1;
  private size = 0;

  constructor(readonly templates: readonly LoadedTemplate[]) {}

  /** Only for a chain that is stable. */
  find({ locale, settings: { messages } }: Render, key: string): FoundMessage | null {
    const { revision } = messages;
    if (revision !== this.revision || this.size >= MOST_KEYS) {
      this.byLocale.clear();
      [this.revision, this.size] = [revision, 0];
    }
    const keys = this.byLocale.get(locale);
    const known = keys?.get(key);
    if (known !== undefined) return known;
    const found = messages.lookup(key, locale, this.templates) ?? null;
    if (key.length <= LONGEST_KEY) {
      this.byLocale.set(locale, (keys ?? new Map<string, FoundMessage | null>()).set(key, found));
      this.size++;
    }
    return found;
  }
}
