import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import type { Locale } from '../../i18n/locale.js';
import { localeInName } from '../../messages/bundles/find-bundle-files.js';
import { filesBelow, ifReadable } from '../../resources/reading/folders.js';

/** @internal What the template folders hold at boot. */
export class TemplateFolders {
  /** Of the bundles beside the templates. */
  readonly locales: readonly Locale[];
  readonly #withoutMessages: Map<string, string>;

  constructor(folders: readonly string[]) {
    const files = [...new Set(folders)].flatMap((folder) => filesBelow(folder));
    const stemOf = (file: string) => file.slice(0, file.length - extname(file).length);
    const templates = new Map(
      files.filter((file) => /\.(?:html?|txt|xml)$/.test(file)).map((file) => [stemOf(file), file]),
    );
    const locales = new Set<Locale>();
    this.#withoutMessages = new Map(templates);
    for (const file of files) {
      // Both a template's name and a locale may hold underscores.
      for (const { index } of stemOf(file).matchAll(/_|$/g)) {
        const stem = file.slice(0, index);
        const bundle = templates.has(stem) ? localeInName(basename(file), basename(stem)) : undefined;
        if (bundle) this.#withoutMessages.delete(stem);
        if (bundle?.locale) locales.add(bundle.locale);
      }
    }
    this.locales = [...locales];
  }

  /** A page that asks for a message and has no bundle beside it. A fragment may get its messages from its caller. */
  findPageThatNeedsBundle(): string | undefined {
    return [...this.#withoutMessages.values()].find((file) => {
      const text = ifReadable(() => readFileSync(file, 'latin1')) ?? '';
      return /#\{[\w.$-]/.test(text) && (!/th[:-]fragment/.test(text) || /layout[:-]decorate/.test(text));
    });
  }
}
