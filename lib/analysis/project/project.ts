import { join } from 'node:path';
import type { Dialect } from '../../engine/dialect.js';
import { messageOf } from '../../errors.js';
import { Locale } from '../../i18n/locale.js';
import { BundleMessageResolver } from '../../messages/bundle-message-resolver.js';
import { findBundleFiles } from '../../messages/bundles/find-bundle-files.js';
import { defaultMessageResolvers } from '../../messages/defaults.js';
import { MessageResolverChain } from '../../messages/message-resolver-chain.js';
import type { MessageResolver } from '../../messages/message-resolver.js';
import { StandardMessageResolver } from '../../messages/standard-message-resolver.js';
import { FileTemplateResolver } from '../../resources/resolvers/file-template-resolver.js';
import { TemplateResolverChain } from '../../resources/template-resolver-chain.js';
import type { TemplateResolver } from '../../resources/template-resolver.js';
import { UsageError } from '../usage-error.js';
import { instanceOf, loadConfigModule, type AppOptions } from './config-module.js';
import type { ProjectFiles } from './files.js';

export interface ProjectSettings {
  readonly root?: string;
  readonly templates?: readonly string[];
  readonly messages?: readonly string[];
  readonly config?: string;
  readonly 'default-locale'?: string;
  /** Keeps what look-ups need, and goes on without a configuration module that fails. */
  readonly forEditor?: boolean;
}

/** An application as the commands see it, without Nest and without running it. */
export interface Project {
  readonly files: ProjectFiles;
  /** Undefined without a configuration module. */
  readonly options: AppOptions | undefined;
  /** Why the configuration module was not used. */
  readonly failure?: string | undefined;
  readonly templateResolvers: readonly TemplateResolver[];
  readonly messageResolvers: readonly MessageResolver[];
  /** Where a first message would go, if the default resolvers would find it there. */
  readonly newBundle: string | undefined;
  readonly dialects: readonly Dialect[];
  /** The configured classes that cannot be made without Nest, by option. */
  readonly unmade: Readonly<Record<ListOption, readonly string[]>>;
  /** What was needed of the options in code, and could not be worked out. */
  readonly notes: readonly string[];
  readonly defaultLocale: Locale;
  readonly supportedLocales: readonly Locale[] | undefined;
}

/** What the code shows of the options. */
export interface WrittenOptions extends Pick<AppOptions, 'root' | 'locale'> {
  readonly templateResolvers?: TemplateResolver[];
  readonly messageResolvers?: MessageResolver[];
  /** The names of the message resolvers whose keys cannot be listed. */
  readonly unlisted?: readonly string[];
  /** What could not be worked out of each option. */
  readonly notes?: Readonly<Record<PlaceOption, readonly string[]>>;
}

export type PlaceOption = 'root' | 'templateResolvers' | 'messageResolvers';
type ListOption = 'templateResolvers' | 'messageResolvers' | 'dialects';

/** An app that has text mail or feeds has a resolver for them, which the commands stand in for. */
const SUFFIXES = ['.html', '.txt', '.xml'];

/** Flags add to what a configuration module says. Either replaces the defaults, and what the code shows. */
export async function openProject(
  files: ProjectFiles,
  flags: ProjectSettings,
  inCode: WrittenOptions = {},
): Promise<Project> {
  let failure: string | undefined;
  const options = await loadConfigModule(files, flags.config, flags.forEditor).catch((error: unknown) => {
    if (!flags.forEditor) throw error;
    return void (failure = messageOf(error));
  });
  const root =
    flags.root === undefined
      ? files.resolve(options?.root ?? inCode.root ?? '.')
      : checkFolderFlag(files, 'root', flags.root);
  const unmade: Record<ListOption, string[]> = { templateResolvers: [], messageResolvers: [], dialects: [] };
  const configured = <T>(option: ListOption): T[] | undefined =>
    options?.[option]?.flatMap((entry) => {
      const instance = instanceOf(entry);
      if (instance === undefined && typeof entry === 'function') unmade[option].push(entry.name);
      return instance === undefined ? [] : [instance as T];
    });
  const folders = flags.templates?.map((folder) => checkFolderFlag(files, 'templates', folder)) ?? [];
  const ownTemplates = configured<TemplateResolver>('templateResolvers');
  const templateResolvers =
    folders.length > 0
      ? [...resolversOf(folders), ...(ownTemplates ?? [])]
      : (ownTemplates ?? inCode.templateResolvers ?? resolversOf([join(root, 'templates')]));
  const basenames = flags.messages?.map((given) => basenameOf(files, given)) ?? [];
  const ownMessages = configured<MessageResolver>('messageResolvers');
  const messageResolvers =
    basenames.length > 0
      ? [...(ownMessages ?? [new StandardMessageResolver()]), new BundleMessageResolver({ basenames })]
      : (ownMessages ?? inCode.messageResolvers ?? defaultMessageResolvers(root));
  if (messageResolvers === inCode.messageResolvers) unmade.messageResolvers.push(...(inCode.unlisted ?? []));
  for (const link of [...templateResolvers, ...messageResolvers]) {
    if (link instanceof FileTemplateResolver || link instanceof BundleMessageResolver)
      link.startDefaultsAt(root, files);
  }
  const isReplaced = {
    root: flags.root ?? options?.root ?? flags.templates,
    templateResolvers: flags.templates ?? ownTemplates,
    messageResolvers: flags.messages ?? ownMessages,
  };
  const { locale = inCode.locale } = options ?? {};
  const locales = typeof locale === 'string' || locale instanceof Locale ? { default: locale } : locale;
  return {
    files,
    options,
    failure,
    templateResolvers: new TemplateResolverChain(templateResolvers).resolvers,
    messageResolvers: new MessageResolverChain(messageResolvers).resolvers,
    newBundle:
      (flags.messages ?? ownMessages ?? inCode.messageResolvers) ? undefined : join(root, 'i18n/messages.properties'),
    dialects: configured('dialects') ?? [],
    unmade,
    notes: Object.entries(inCode.notes ?? {}).flatMap(([name, notes]) =>
      isReplaced[name as PlaceOption] ? [] : notes,
    ),
    defaultLocale:
      localeFlag('default-locale', flags['default-locale']) ??
      Locale.of(locales?.default ?? locales?.supported?.[0] ?? 'en'),
    supportedLocales: locales?.supported?.map((supported) => Locale.of(supported)),
  };
}

export function localeFlag(flag: string, value: string | undefined): Locale | undefined {
  if (value === undefined) return undefined;
  const locale = Locale.parse(value);
  if (!locale) throw new UsageError(`--${flag} must be a locale such as pt-BR, not "${value}"`);
  return locale;
}

export function checkFolderFlag(files: ProjectFiles, flag: string, folder: string): string {
  const path = files.resolve(folder);
  if (!files.isFolder(path)) throw new UsageError(`The folder ${path} does not exist (--${flag})`);
  return path;
}

function resolversOf(folders: readonly string[]): TemplateResolver[] {
  return SUFFIXES.flatMap((suffix) =>
    folders.map((folder) => new FileTemplateResolver({ prefix: join(folder, '/'), suffix, optional: true })),
  );
}

/** Like --templates, the flag may name a folder. */
function basenameOf(files: ProjectFiles, given: string): string {
  // The slash says that this must be a folder.
  const path = files.resolve(given) + (given.endsWith('/') ? '/' : '');
  const basename = [path, join(path, 'messages')].find((one) => findBundleFiles(one, undefined, files).length > 0);
  if (basename === undefined)
    throw new UsageError(`No .properties, .json or .yaml file matches ${files.resolve(given)} (--messages)`);
  return basename;
}
