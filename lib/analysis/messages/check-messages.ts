import { Template } from '../../engine/parse/template.js';
import { MessageSyntaxError } from '../../i18n/syntax/message-syntax-error.js';
import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import { referencesOf } from '../../messages/bundles/entry-syntax.js';
import { misnamedWarning } from '../../messages/bundles/misnamed-files.js';
import { closest } from '../../options/did-you-mean.js';
import { matchesPattern } from '../../resources/name-pattern.js';
import { finding, printPosition, rangeOf, type Finding } from '../finding.js';
import { oncePerPage } from '../index/pages.js';
import type { TemplateIndex } from '../index/template-index.js';
import { keysOf, type MessageCatalogue } from '../project/message-catalogue.js';
import type { Project } from '../project/project.js';
import type { NameSettings, SourceFiles } from '../project/source-files.js';
import { once } from '../shapes/shape.js';
import type { Visit } from '../walk/visit.js';
import { bundleFindings } from './bundle-findings.js';
import { BundlePositions } from './bundle-positions.js';
import { KeyMentions, mentionsIn, type TextMentions } from './key-mentions.js';
import { KeyUses } from './key-uses.js';
import { Translations, type Coverage } from './translations.js';
import { unusedKeyFindings } from './unused-keys.js';

export interface MessageSettings {
  readonly 'literal-keys'?: boolean;
}

/** Checks the bundles once, and the templates' use of them at each run. */
export class MessageCheck {
  readonly positions: BundlePositions;
  private readonly coverage: Coverage[];
  private readonly inBundles: readonly Finding[];
  /** The keys that `$t(…)` in a message asks for. */
  readonly references: readonly { readonly key: string; readonly entry: BundleEntry }[];
  private readonly knowsAllKeys: boolean;
  private readonly uses: KeyUses;
  private readonly mentions = once(() => new KeyMentions(this.sources));
  /** Read as text, a template also shows the keys in another dialect's attributes, and those after a syntax error. */
  private readonly mentionsIn = oncePerPage(({ template, file }) =>
    mentionsIn(template instanceof Template ? template.loaded.source : this.project.files.text(file.path)),
  );

  constructor(
    private readonly project: Project,
    private readonly catalogue: MessageCatalogue,
    private readonly sources: SourceFiles,
    private readonly flags: NameSettings & MessageSettings,
  ) {
    const { families, unlisted, misnamed } = catalogue;
    const files = families.flatMap((family) => family.files);
    const hasNoFallback = (): boolean => sources.texts.some((text) => /\bfallbackLocale:\s*false\b/.test(text));
    const translations = new Translations(families, project, (key) => this.isIgnored(key), hasNoFallback);
    this.positions = new BundlePositions(files);
    this.coverage = translations.coverage();
    this.knowsAllKeys = unlisted.length === 0 && !files.some(({ failure }) => failure);
    this.uses = new KeyUses(catalogue, project.defaultLocale);
    this.references = files
      .flatMap(({ byKey }) => [...byKey.values()])
      .flatMap((entry) => referencesIn(entry).map((key) => ({ key, entry })));
    this.inBundles = [
      ...families.flatMap((family) => bundleFindings(family, project.defaultLocale, this.positions)),
      ...translations.findings(this.positions),
      ...(this.knowsAllKeys ? this.undefinedReferences() : []),
      ...misnamed.map(({ path, expected }) => {
        const file = project.files.shown(path);
        return finding('misnamed-bundle', { file, line: 1, column: 1 }, misnamedWarning({ path: file, expected }));
      }),
    ];
  }

  run(index: TemplateIndex): { findings: Finding[]; coverage: Coverage[]; notes: string[] } {
    const { catalogue, flags, knowsAllKeys } = this;
    const uses = this.usesIn(index);
    const keys = new Set([
      ...uses.map(({ occurrence }) => occurrence.name),
      ...(flags['ignore-key'] ?? []),
      ...this.references.map(({ key }) => key),
    ]);
    let inTexts: TextMentions[] | undefined;
    const isMentioned = (key: string): boolean =>
      this.mentions().has(key, (inTexts ??= index.pages.map(this.mentionsIn)));
    const findings = [
      ...this.inTemplates(index, uses),
      ...this.inBundles,
      ...unusedKeyFindings(catalogue.families, keys, isMentioned, this.positions),
    ];

    const notes: string[] = [];
    if (!knowsAllKeys)
      notes.push(`Undefined keys are not reported, as ${catalogue.unlisted[0] ?? 'a broken file'} may have any.`);
    const open = catalogue.families.some(({ files }) => files.length > 0) ? uses.find(mayBeAnyKey) : undefined;
    if (open) {
      const place = printPosition(rangeOf(open.occurrence));
      notes.push(`Unused keys are not reported, as ${place} may ask for any. --literal-keys reports them anyway.`);
    }
    return { findings, coverage: this.coverage, notes };
  }

  inTemplates(index: TemplateIndex, uses = this.usesIn(index)): Finding[] {
    const judged = this.knowsAllKeys ? uses.filter(({ occurrence }) => !this.isIgnored(occurrence.name)) : [];
    return [...this.uses.undefinedKeys(judged, index), ...this.uses.missingArguments(uses)];
  }

  /** Whether something may ask for the key without its name being written, as a form's errors and labels do. */
  isImplied(key: string, index: TemplateIndex): boolean {
    return this.isIgnored(key) || this.mentions().implies(key, index.pages.map(this.mentionsIn));
  }

  private usesIn(index: TemplateIndex): Visit[] {
    return index.namesAskedFor('message').filter((use) => !(this.flags['literal-keys'] && mayBeAnyKey(use)));
  }

  private isIgnored(key: string): boolean {
    return this.flags['ignore-key']?.some((pattern) => matchesPattern(key, pattern)) ?? false;
  }

  private undefinedReferences(): Finding[] {
    const keys = keysOf(this.catalogue.families[0]!);
    return this.references
      .filter(({ key }) => !key.includes('*') && !keys.has(key) && !this.isIgnored(key))
      .map(({ key, entry }) => {
        const found = finding('undefined-key', this.positions.of(entry), `The message "${key}" is not defined`);
        return this.positions.withWordMeant(found, entry, key, closest(key, keys));
      });
  }
}

function mayBeAnyKey({ occurrence: { name } }: Visit): boolean {
  return /^[*.]+$/.test(name) && name.includes('*');
}

/** The members of a group speak for themselves, and a broken message is a finding of its own. */
function referencesIn(entry: BundleEntry): string[] {
  try {
    return entry.group ? [] : referencesOf(entry);
  } catch (error) {
    if (error instanceof MessageSyntaxError) return [];
    throw error;
  }
}
