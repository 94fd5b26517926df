import { extname } from 'node:path';
import { messageOf } from '../../errors.js';
import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import { referencesOf } from '../../messages/bundles/entry-syntax.js';
import { MessageBundleError } from '../../messages/message-errors.js';
import { FileTemplateResolver } from '../../resources/resolvers/file-template-resolver.js';
import { StringTemplateResolver } from '../../resources/resolvers/string-template-resolver.js';
import { argumentsOf } from '../project/message-arguments.js';
import { readCatalogue, spellingsOf, type MessageCatalogue, type MessageFile } from '../project/message-catalogue.js';
import type { Project } from '../project/project.js';
import { FOREIGN_TEMPLATE, SourceFiles, type NameSettings } from '../project/source-files.js';
import { listTemplateFolders, type TemplateFolders } from '../project/template-files.js';
import { ANY_ARGUMENTS, argumentsType, TYPE_ALIASES } from './argument-types.js';

/** `{ provide: 'catalogue.xlsx', useValue: new ExcelView() }` */
const VIEW_PROVIDER = /\bprovide:\s*['"`]([^'"`\n]+)['"`](?:(?!\bprovide:)[^;]){0,300}?View\b/g;

/** The text of the declaration file for a project's view names and message keys. */
export function declareNames(project: Project, flags: NameSettings): string {
  const folders = listTemplateFolders(project);
  const sources = new SourceFiles(project.files, flags);
  const catalogue = readCatalogue(project, folders, sources);
  const keys = keyTypes(catalogue, project);
  return printDeclarations({
    views: [...viewNames(folders), ...sources.captures(VIEW_PROVIDER)],
    viewPatterns: [...(flags.external ?? []), ...unlistedTemplates(project)],
    keys,
    keyPatterns: flags['ignore-key'] ?? (catalogue.unlisted.length > 0 ? ['*'] : []),
  });
}

function viewNames({ templates, others }: TemplateFolders): string[] {
  const foreign = [...others.values()].filter((name) => FOREIGN_TEMPLATE.test(name));
  return [
    ...templates.flatMap(({ names }) => names),
    ...foreign.flatMap((name) => [name, name.slice(0, -extname(name).length)]),
  ];
}

/** The patterns of the resolvers whose templates cannot be listed. */
function unlistedTemplates({ options, templateResolvers, unmade }: Project): string[] {
  if (!options?.templateResolvers) return ['db:*'];
  if (unmade.templateResolvers.length > 0) return ['*'];
  return templateResolvers
    .filter((link) => !(link instanceof FileTemplateResolver || link instanceof StringTemplateResolver))
    .flatMap(({ resolvablePatterns }) => (resolvablePatterns.length > 0 ? resolvablePatterns : ['*']));
}

/** Messages beside a template are left out, as `getMessage` does not see them. The base says what the arguments are. */
function keyTypes({ families, defaults }: MessageCatalogue, { defaultLocale }: Project): Map<string, string> {
  const types = new Map<string, string>();
  const add = (key: string, entry: BundleEntry): void => {
    try {
      if (!types.has(key)) types.set(key, typeOfArguments(entry));
    } catch (cause) {
      throw new MessageBundleError(messageOf(cause), { ...entry, cause });
    }
  };
  for (const [key, pattern] of defaults) add(key, { key, pattern, file: 'defaultMessages' });
  const rank = ({ locale }: MessageFile): number => (!locale ? 0 : locale.language === defaultLocale.language ? 1 : 2);
  const files = families.flatMap((family) => (family.owner === 'template' ? [] : family.files));
  for (const file of files.sort((first, second) => rank(first) - rank(second))) {
    if (file.failure) throw file.failure;
    for (const entry of file.byKey.values()) for (const key of spellingsOf(entry.key, file)) add(key, entry);
  }
  return types;
}

function typeOfArguments(entry: BundleEntry): string {
  // `$t(key)` passes the arguments on to a message that may need more.
  if (referencesOf(entry).length > 0) return ANY_ARGUMENTS;
  const type = argumentsType(argumentsOf(entry));
  return entry.group?.kind === 'plural' ? `${type} | readonly [Numeric]` : type;
}

/** The names that an app has. A pattern may have `*` for any text. */
interface DeclaredNames {
  readonly views: readonly string[];
  readonly viewPatterns: readonly string[];
  /** The type of each key's arguments. */
  readonly keys: ReadonlyMap<string, string>;
  readonly keyPatterns: readonly string[];
}

/** The text of the declaration file. It is sorted, so that it changes only when a name does. */
function printDeclarations({ views, viewPatterns, keys, keyPatterns }: DeclaredNames): string {
  return [
    '// Written by `thymelike types`. Run that again instead of editing this file.',
    '/* eslint-disable */',
    "import 'nestjs-thymelike';",
    '',
    ...TYPE_ALIASES.flatMap((alias) => ['// prettier-ignore', alias]),
    '',
    '// prettier-ignore',
    "declare module 'nestjs-thymelike' {",
    '  interface ViewNames {',
    ...members(new Map(views.map((name) => [name, 'true'])), viewPatterns, 'true'),
    '  }',
    '',
    '  interface MessageKeys {',
    ...members(keys, keyPatterns, ANY_ARGUMENTS),
    '  }',
    '}',
    '',
  ].join('\n');
}

function members(known: ReadonlyMap<string, string>, patterns: readonly string[], patternType: string): string[] {
  const exact = patterns.filter((pattern) => !pattern.includes('*'));
  const types = new Map([...exact.map((name) => [name, patternType] as const), ...known]);
  const open = new Set(patterns.filter((pattern) => pattern.includes('*')).map(patternLiteral));
  return [
    ...[...types.keys()].sort().map((name) => `    ${JSON.stringify(name)}: ${types.get(name)};`),
    ...[...open].sort().map((literal) => `    [name: ${literal}]: ${patternType};`),
  ];
}

function patternLiteral(pattern: string): string {
  return /^\*+$/.test(pattern) ? 'string' : `\`${pattern.replace(/[\\`$]/g, '\\$&').replace(/\*+/g, '${string}')}\``;
}
