import { escapeHtml } from '../../engine/runtime/output/escape-markup.js';
import type { RequestState } from '../../views/request/request-state.js';

const MOST_NOTICES = 20;
const STYLE =
  'all:revert;position:fixed;z-index:2147483645;left:16px;bottom:16px;max-width:min(44rem,85vw);max-height:45vh;' +
  'overflow:auto;padding:10px 16px;border:1px solid #b98900;border-radius:6px;background:#fff6d6;color:#3a2c00;' +
  'font:14px/1.5 system-ui,sans-serif;text-align:left';

/** @internal Likely mistakes that do not fail a request. Each is logged, and shown on the page that it concerns. */
export class Notices {
  readonly #byRequest = new WeakMap<object, Set<string>>();
  /** A render outside a request, such as a mail's, has no page. */
  readonly #elsewhere = new Set<string>();

  constructor(private readonly log: (text: string) => void) {}

  add(text: string, state: RequestState | undefined): void {
    const noted = state ? (this.#byRequest.get(state) ?? new Set()) : this.#elsewhere;
    if (state) this.#byRequest.set(state, noted);
    else if (noted.size >= MOST_NOTICES) noted.clear();
    if (noted.has(text) || noted.size >= MOST_NOTICES) return;
    noted.add(text);
    this.log(text);
  }

  /** A box that folds away without a script. In ASCII, as the page's encoding is not known. */
  markupFor(state: RequestState): string {
    const noted = [...(this.#byRequest.get(state) ?? [])];
    if (noted.length === 0) return '';
    const items = noted.map((text) => `<p>${escapeHtml(text)}</p>`).join('');
    const summary = `<summary>${noted.length === 1 ? 'A likely mistake' : `${noted.length} likely mistakes`} (development mode)</summary>`;
    return `<details id="thymelike-notices" open lang="en" dir="ltr" style="${STYLE}">${summary}${items}</details>`.replace(
      /\P{ASCII}/gu,
      (character) => `&#${character.codePointAt(0)};`,
    );
  }
}
