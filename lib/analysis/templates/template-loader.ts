import { isAbsolute, resolve } from 'node:path';
import type { Limits } from '../../engine/limits.js';
import { Template } from '../../engine/parse/template.js';
import { TemplateError, TemplateNotFoundError, type Diagnosis } from '../../errors.js';
import type { LoadedTemplate, TemplateLookup } from '../../resources/loaded-template.js';
import { matchesPattern } from '../../resources/name-pattern.js';
import { MARKER } from '../../resources/resolvers/database-template-resolver.js';
import { FileTemplateResolver } from '../../resources/resolvers/file-template-resolver.js';
import { MemoryTemplateResolver } from '../../resources/resolvers/memory-template-resolver.js';
import { StringTemplateResolver } from '../../resources/resolvers/string-template-resolver.js';
import { TemplateResolverChain } from '../../resources/template-resolver-chain.js';
import type { ProjectFiles } from '../project/files.js';
import type { Project } from '../project/project.js';
import type { TemplateFile } from '../project/template-files.js';

/** A template, why it cannot be had, or undefined if it is somewhere that a check does not look. */
export type Outcome = Template | TemplateError | undefined;

const UNREADABLE = { kind: 'unreadable' } as const;

/** Loads templates from disk and memory, parses each once, and names it after its file. It opens no connection. */
export class TemplateLoader {
  readonly files: ProjectFiles;
  /** The patterns of the names that other sources may answer. */
  readonly external: readonly string[];
  private readonly local: TemplateResolverChain;
  private readonly themedNames: ReadonlySet<string>;
  private readonly parsed = new Map<string, Template | TemplateError>();
  private readonly opened = new Map<string, Outcome>();
  private readonly outcomes = new Map<string, Outcome>();

  constructor(
    private readonly project: Project,
    files: readonly TemplateFile[],
    external: readonly string[],
    private readonly limits: Limits,
  ) {
    this.files = project.files;
    const links = project.templateResolvers.filter((link) => !(link instanceof StringTemplateResolver));
    const isLocal = (link: unknown) => link instanceof FileTemplateResolver || link instanceof MemoryTemplateResolver;
    const remote = links.filter((link) => !isLocal(link)).map((link) => link.resolvablePatterns);
    this.local = new TemplateResolverChain(links.filter(isLocal));
    this.external = [
      ...external,
      ...remote.flatMap((patterns) => (patterns.length > 0 ? patterns : ['*'])),
      ...project.unmade.templateResolvers.map(() => '*'),
    ];
    this.themedNames = new Set(files.flatMap(({ theme, names }) => (theme === undefined ? [] : names)));
  }

  /** A file itself, also if an earlier resolver has another under its name. */
  async open(file: TemplateFile): Promise<Outcome> {
    if (!this.opened.has(file.path)) this.opened.set(file.path, await this.read(file));
    return this.opened.get(file.path);
  }

  /** Drops what was read from a file that has been edited. */
  forget(path: string): void {
    const name = this.files.shown(path);
    this.opened.delete(path);
    this.parsed.delete(name);
    for (const [key, outcome] of this.outcomes) {
      if (!(outcome instanceof Template) || outcome.name === name) this.outcomes.delete(key);
    }
  }

  /** Loads the names that have not been tried yet, and says whether there were any. */
  async load(names: Iterable<string>, theme: string | undefined): Promise<boolean> {
    const untried = [...names].filter((name) => !this.outcomes.has(keyOf(name, theme)));
    for (const name of untried) this.outcomes.set(keyOf(name, theme), await this.find(name, theme));
    return untried.length > 0;
  }

  peek(name: string, theme: string | undefined): Outcome {
    return this.outcomes.get(keyOf(name, theme));
  }

  private async read({ path, names, theme, resolver }: TemplateFile): Promise<Outcome> {
    try {
      for (const name of names) {
        const loaded = await resolver.load(name, this.lookup(theme), []);
        if (loaded && resolve(loaded.resourceName) === path) return this.parse(loaded);
      }
      return undefined;
    } catch (error) {
      return this.asOutcome(error, UNREADABLE);
    }
  }

  private async find(name: string, theme: string | undefined): Promise<Outcome> {
    try {
      const loaded = await this.local.find(name, this.lookup(theme));
      if (loaded) return this.parse(loaded);
    } catch (error) {
      return this.asOutcome(error, UNREADABLE);
    }
    const isElsewhere =
      this.themedNames.has(name) ||
      this.external.some((pattern) => matchesPattern(name, pattern)) ||
      (MARKER.test(name) && !this.project.options?.templateResolvers);
    return isElsewhere
      ? undefined
      : new TemplateNotFoundError(`There is no template "${name}"`, { diagnosis: { kind: 'missing-template', name } });
  }

  private parse(loaded: LoadedTemplate): Template | TemplateError {
    const name = isAbsolute(loaded.resourceName) ? this.files.shown(loaded.resourceName) : loaded.resourceName;
    let outcome = this.parsed.get(name);
    if (!outcome) {
      try {
        outcome = new Template({ ...loaded, name }, this.limits, []);
      } catch (error) {
        outcome = this.asOutcome(error);
      }
      this.parsed.set(name, outcome);
    }
    return outcome;
  }

  /** A resolver's own errors name the file by its whole path. */
  private asOutcome(error: unknown, diagnosis?: Diagnosis): TemplateError {
    if (!(error instanceof TemplateError)) throw error;
    const { reason, template, line = 1, column = 1 } = error;
    if (!template || !isAbsolute(template)) return diagnosis ? new TemplateError(reason, { diagnosis }) : error;
    return new TemplateError(reason, { template: this.files.shown(template), line, column, diagnosis });
  }

  private lookup(theme: string | undefined): TemplateLookup {
    return { theme, kind: 'fragment', maxBytes: this.limits.templateBytes };
  }
}

function keyOf(name: string, theme = ''): string {
  return `${theme}\0${name}`;
}
