import { extname } from 'node:path';
import { matchesPattern } from '../../resources/name-pattern.js';
import { FileTemplateResolver } from '../../resources/resolvers/file-template-resolver.js';
import { modeOfExtension } from '../../resources/template-mode.js';
import type { TemplateResolver } from '../../resources/template-resolver.js';
import { UsageError } from '../usage-error.js';
import { withSlashes } from './files.js';
import type { Project } from './project.js';

/** A template on disk. */
export interface TemplateFile {
  readonly path: string;
  /** Its path as reports show it. */
  readonly shownPath: string;
  /** The names that find it, the shortest first. A theme's template has those of the common one. */
  readonly names: readonly string[];
  readonly theme: string | undefined;
  readonly resolver: TemplateResolver;
}

/** What the folders of the file resolvers hold. */
export interface TemplateFolders {
  readonly templates: readonly TemplateFile[];
  /** Every file that is no template, with its path below the resolver's prefix. */
  readonly others: ReadonlyMap<string, string>;
}

export class NoTemplatesError extends UsageError {}

export function listTemplateFolders({ files, options, templateResolvers }: Project): TemplateFolders {
  const templates = new Map<string, TemplateFile>();
  const others = new Map<string, string>();
  const listings = new Map<string, string[]>();
  for (const resolver of templateResolvers.filter((link) => link instanceof FileTemplateResolver)) {
    resolver.init();
    const [folder = ''] = resolver.folders;
    if (!listings.has(folder)) listings.set(folder, files.below(folder));
    for (const path of listings.get(folder)!.filter((file) => file.startsWith(resolver.prefix))) {
      const below = withSlashes(path.slice(resolver.prefix.length));
      const [theme, file] = splitTheme(below, resolver);
      const names = path.endsWith('.th.xml') ? [] : namesOf(file, resolver);
      others.set(path, below);
      if (names.length === 0) continue;
      const earlier = templates.get(path);
      const all = [...new Set([...(earlier?.names ?? []), ...names])].sort((one, other) => one.length - other.length);
      // The resolver that has the file's suffix is the one that was meant for it, and knows its mode.
      const keeps = earlier && (path.endsWith(earlier.resolver.suffix) || !path.endsWith(resolver.suffix));
      templates.set(
        path,
        keeps ? { ...earlier, names: all } : { path, shownPath: files.shown(path), names: all, theme, resolver },
      );
    }
  }
  // Otherwise a command that is run in the wrong folder would succeed.
  const hasOthers =
    options?.templateResolvers && templateResolvers.some((link) => !(link instanceof FileTemplateResolver));
  if (templates.size === 0 && !hasOthers) {
    const folders = [...listings.keys()].map((folder) => files.shown(folder)).join(', ');
    throw new NoTemplatesError(
      `There are no templates in ${folders || 'any folder'}. Name their folder with --templates, or the one above it with --root`,
    );
  }
  for (const path of templates.keys()) others.delete(path);
  return { templates: [...templates.values()], others };
}

function answersName({ resolvablePatterns }: TemplateResolver, name: string): boolean {
  return resolvablePatterns.length === 0 || resolvablePatterns.some((pattern) => matchesPattern(name, pattern));
}

function splitTheme(path: string, { themePrefix }: TemplateResolver): [theme: string | undefined, file: string] {
  const [before = '', after = ''] = themePrefix ? themePrefix.split('{theme}') : [];
  const end = before && after && path.startsWith(before) ? path.indexOf(after, before.length) : -1;
  return end < 0 ? [undefined, path] : [path.slice(before.length, end), path.slice(end + after.length)];
}

function namesOf(file: string, resolver: TemplateResolver): string[] {
  const { suffix, forceSuffix, aliases } = resolver;
  const hasSuffix = suffix !== '' && file.endsWith(suffix);
  const short = hasSuffix ? [file.slice(0, -suffix.length)] : [];
  const isWhole = !forceSuffix && (hasSuffix || modeOfExtension(file) !== undefined || (!suffix && !extname(file)));
  const own = [...short.filter((name) => forceSuffix || !modeOfExtension(name)), ...(isWhole ? [file] : [])];
  const aliased = Object.keys(aliases).filter((alias) => own.includes(aliases[alias]!));
  return [...own, ...aliased].filter((name) => answersName(resolver, name));
}
