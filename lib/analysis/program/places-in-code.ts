import { dirname, join } from 'node:path';
import { ConfigurationError } from '../../errors.js';
import { BundleMessageResolver } from '../../messages/bundle-message-resolver.js';
import { findBundleFiles } from '../../messages/bundles/find-bundle-files.js';
import type { MessageResolver } from '../../messages/message-resolver.js';
import { StandardMessageResolver } from '../../messages/standard-message-resolver.js';
import { FileTemplateResolver } from '../../resources/resolvers/file-template-resolver.js';
import { TEMPLATE_RESOLVER_RULES } from '../../resources/template-resolver-options.js';
import { TemplateResolver } from '../../resources/template-resolver.js';
import type { WrittenOptions } from '../project/project.js';
import type { StaticFolder } from '../routes.js';
import type { OptionsInCode } from './app-options.js';
import { constantOf, pathOf } from './code/constants.js';
import { superCallIn } from './code/declarations.js';
import { itemsOf, textOf } from './code/literals.js';
import { argumentOf, NO_FRAME, type Value } from './code/value.js';
import { merged, OPEN, type Model, type Models } from './renders/models.js';

/** The options that change which templates and messages there are, besides the paths. */
const TEMPLATE_OPTIONS = Object.keys(TEMPLATE_RESOLVER_RULES).filter((name) => !/^(?:name|prefix|cache)/.test(name));
const MESSAGE_OPTIONS = ['order', 'characterEncoding', 'emptyAsMissing'];

/** How a note names what could not be worked out, and what it advises. */
const SUBJECTS = {
  root: ['The option root', 'Name the folder with --root'],
  templateResolvers: ['A template resolver', 'Name its folder with --templates, or use a configuration module'],
  messageResolvers: ['A message resolver', 'Name its files with --messages, or use a configuration module'],
  staticFolders: ['A folder of static files', 'Links to its files are not checked'],
} as const;

type Subject = keyof typeof SUBJECTS;

/** Stands in for a resolver that a check does not ask. */
class DistantResolver extends TemplateResolver {
  protected read(): null {
    return null;
  }
}

/** Works out where the application's files are, from its options and without running it. */
export class PlacesInCode {
  /** What could not be worked out. */
  readonly notes: Record<Subject, string[]> = {
    root: [],
    templateResolvers: [],
    messageResolvers: [],
    staticFolders: [],
  };
  readonly options: WrittenOptions;
  readonly staticFolders: StaticFolder[];
  private readonly unlisted: string[] = [];

  constructor(
    private readonly models: Models,
    private readonly given: OptionsInCode,
    rootFlag: string | undefined,
  ) {
    const root = this.root();
    const { staticFolders: _, ...notes } = this.notes;
    this.options = {
      root,
      locale: given.locales(),
      templateResolvers: this.listed('templateResolvers')?.flatMap((value) => this.templateResolver(value)),
      messageResolvers: this.listed('messageResolvers')?.flatMap((value) => this.messageResolver(value)),
      unlisted: this.unlisted,
      notes,
    };
    if (given.place && given.module?.open && !this.options.templateResolvers)
      notes.templateResolvers.push(
        `Some options at ${this.placeOf({ node: given.place, frame: NO_FRAME })} cannot be worked out without running the code. If they move the templates or messages, say so with flags.`,
      );
    for (const list of given.otherResolvers())
      notes.templateResolvers.push(
        `The engine at ${this.placeOf(list)} has templates of its own. Check them in another run, with --templates.`,
      );
    this.staticFolders = [...this.resources(rootFlag ?? root), ...this.staticAssets()];
  }

  private get files() {
    return this.models.flow.code.loaded.files;
  }

  private root(): string | undefined {
    const [value] = this.given.module?.members.get('root')?.values ?? [];
    if (!value) return undefined;
    const holding = (name: string) => pathOf(this.models.flow, value, (path) => this.files.isFolder(join(path, name)));
    const root = holding('templates') ?? holding('i18n') ?? holding('.');
    if (root === undefined) this.giveUp('root', value);
    return root;
  }

  private listed(option: string): Value[] | undefined {
    return this.given.main?.members.get(option)?.values.flatMap((list) => itemsOf(this.models.flow, list));
  }

  private templateResolver(value: Value): TemplateResolver[] {
    const kinds = ['File', 'Database', 'String', 'Memory', 'Url', ''].map((kind) => `${kind}TemplateResolver`);
    const { kind, options } = this.made(value, kinds);
    if (kind === 'StringTemplateResolver') return [];
    const anywhere = new DistantResolver();
    if (kind && kind !== 'FileTemplateResolver') {
      const usual = kind === 'DatabaseTemplateResolver' && { resolvablePatterns: ['db:*'] };
      const patterns = this.constants({ ...options, open: options.open && !usual }, ['resolvablePatterns']);
      return [(patterns && unlessRefused(() => new DistantResolver({ ...usual, ...patterns }))) ?? anywhere];
    }
    const [given] = options.members.get('prefix')?.values ?? [];
    const isThere = (path: string): boolean => this.files.isFolder(/[-_.]$/.test(path) ? dirname(path) : path);
    const prefix = given && pathOf(this.models.flow, given, isThere);
    const others = this.constants(options, TEMPLATE_OPTIONS);
    const resolver =
      others &&
      (prefix ?? !given) &&
      unlessRefused(() => new FileTemplateResolver({ ...others, prefix, optional: true }));
    if (resolver) return [resolver];
    this.giveUp('templateResolvers', value);
    return [new FileTemplateResolver({ prefix, optional: true }), anywhere];
  }

  private messageResolver(value: Value): MessageResolver[] {
    const { flow } = this.models;
    const { kind, options } = this.made(value, ['StandardMessageResolver', 'BundleMessageResolver']);
    const isStandard = kind === 'StandardMessageResolver';
    const others = this.constants(options, [...MESSAGE_OPTIONS, isStandard ? 'defaultMessages' : 'syntax']);
    const written = options.members.get('basenames')?.values.flatMap((list) => itemsOf(flow, list));
    const basenames = written?.flatMap(
      (item) => pathOf(flow, item, (path) => findBundleFiles(path, undefined, this.files).length > 0) ?? [],
    );
    const [isOptional, hasLoader] = [options.members.has('optional'), options.members.has('loader')];
    const make = (constants = {}) =>
      isStandard
        ? new StandardMessageResolver(constants)
        : new BundleMessageResolver({ ...constants, basenames: basenames ?? (hasLoader ? [] : undefined) });
    const resolver =
      others && (isOptional || basenames?.length === written?.length) && unlessRefused(() => make(others));
    if (kind ? !resolver : options.open) this.giveUp('messageResolvers', value);
    if (!kind || !resolver || hasLoader) this.unlisted.push(`the resolver at ${this.placeOf(value)}`);
    return kind ? [resolver || make()] : options.open ? [new StandardMessageResolver(), make()] : [];
  }

  private resources(root: string | undefined): StaticFolder[] {
    const { flow } = this.models;
    return [...this.given.entries('resources').members].flatMap(([path, { values }]) =>
      values.map((value) => this.staticFolder(path, flow.memberOf(value, 'root')?.[0] ?? value, root)),
    );
  }

  /** Express takes a folder and options, and Fastify options with `root`. */
  private staticAssets(): StaticFolder[] {
    const { flow } = this.models;
    return flow.code.methodCalls('useStaticAssets').flatMap(({ call }) => {
      const [first, second = first] = call.arguments.map((node) => ({ node, frame: NO_FRAME }));
      if (!first) return [];
      const [prefix] = flow.memberOf(second!, 'prefix') ?? [];
      const path = prefix ? textOf(flow, prefix) : '/';
      const folders = itemsOf(flow, flow.memberOf(first, 'root')?.[0] ?? first);
      return path === undefined ? [] : folders.map((folder) => this.staticFolder(path, folder));
    });
  }

  private staticFolder(path: string, value: Value, start?: string): StaticFolder {
    const folder = pathOf(this.models.flow, value, (one) => this.files.isFolder(one), start);
    if (folder === undefined) this.giveUp('staticFolders', value);
    return { path, folder };
  }

  /** Which of the classes a resolver is or extends, and the options that this class is given. */
  private made(value: Value, kinds: readonly string[]): { kind: string | undefined; options: Model } {
    const { flow } = this.models;
    const { code } = flow;
    const { ts } = code;
    const type = flow.typeOf(value);
    const kind = kinds.find((name) => code.isA(type, name));
    if (value.type || !(ts.isNewExpression(value.node) || ts.isClassLike(value.node))) return { kind, options: OPEN };
    const frame = flow.classFrame(value);
    const outermost = frame.self!.flatMap((holder) => superCallIn(code, holder) ?? []).at(-1);
    const options = merged(this.models.written(argumentOf(outermost ? { node: outermost, frame } : value, 0)));
    return { kind, options };
  }

  /** Undefined if one of the options is not written out. */
  private constants({ members, open }: Model, names: readonly string[]): object | undefined {
    const entries = names.flatMap((name) => {
      const values = members.get(name)?.values;
      return values ? [[name, values.length === 1 ? constantOf(this.models.flow, values[0]!) : undefined]] : [];
    });
    return open || entries.flat().includes(undefined) ? undefined : (Object.fromEntries(entries) as object);
  }

  private giveUp(subject: Subject, value: Value): void {
    const [what, advice] = SUBJECTS[subject];
    const cause = 'names nothing that is there, or cannot be worked out without running the code';
    this.notes[subject].push(`${what} at ${this.placeOf(value)} ${cause}. ${advice}.`);
  }

  private placeOf({ node }: Value): string {
    const { file, line } = this.models.flow.code.rangeOf(node);
    return `${file}:${line}`;
  }
}

/** Options that are half typed must not end the check. */
function unlessRefused<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof ConfigurationError) return undefined;
    throw error;
  }
}
