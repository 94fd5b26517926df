import { join } from 'node:path';
import { messageOf } from '../../errors.js';
import { UsageError } from '../usage-error.js';
import { usualConfigModule } from './config-module.js';
import { isWithin, type ProjectFiles } from './files.js';
import type { ProjectSettings } from './project.js';

export const NEST_CLI = 'nest-cli.json';

interface Settings extends ProjectSettings {
  readonly source?: readonly string[];
  readonly tsconfig?: string;
}

/** One application of a Nest monorepo. */
export interface MonorepoApplication {
  readonly name: string;
  /** Where its templates and messages are, unless its code says otherwise. */
  readonly root: string;
  readonly tsconfig: string | undefined;
  /** Its own folder, and those of the libraries. */
  readonly source: readonly string[];
}

interface NestProject {
  readonly type?: string;
  readonly root?: string;
  readonly sourceRoot?: string;
  readonly compilerOptions?: { readonly tsConfigPath?: string };
}

/** The applications of nest-cli.json that the flags mean. None if this is no monorepo, or the flags mean something else. */
export function applicationsIn(files: ProjectFiles, flags: Settings): MonorepoApplication[] {
  const projects = projectsIn(files).flatMap(([name, project]) => {
    const folder = project.root ?? project.sourceRoot;
    return typeof folder === 'string' && files.isFolder(folder)
      ? { ...project, name, folder: files.resolve(folder) }
      : [];
  });
  const libraries = projects.filter(({ type }) => type === 'library').map(({ folder }) => folder);
  const all = projects.filter(({ type }) => type !== 'library');
  const named = [flags.root, flags.tsconfig, ...(flags.source ?? []), ...(flags.templates ?? [])].flatMap((path) =>
    path === undefined ? [] : files.resolve(path),
  );
  const isDescribed = named.length > 0 || (flags.messages ?? flags.config ?? usualConfigModule(files)) !== undefined;
  const picked = isDescribed ? all.filter(({ folder }) => named.some((path) => isWithin(path, folder))) : all;
  if (isDescribed && picked.length > 1) return [];
  return picked.map(({ name, folder, sourceRoot = folder, compilerOptions }) => {
    const configs = [compilerOptions?.tsConfigPath ?? [], join(folder, 'tsconfig.app.json')].flat();
    const homes = [folder, files.resolve(sourceRoot), files.base];
    return {
      name,
      root: homes.find((home) => files.isFolder(join(home, 'templates'))) ?? folder,
      tsconfig: configs.find((path) => files.isFile(path)),
      source: [folder, ...libraries],
    };
  });
}

function projectsIn(files: ProjectFiles): [string, NestProject][] {
  try {
    const text = files.text(NEST_CLI).trim() || '{}';
    const { monorepo, projects } = JSON.parse(text) as { monorepo?: boolean; projects?: Record<string, NestProject> };
    return monorepo ? Object.entries(projects ?? {}).map(([name, project]) => [name, { ...project }]) : [];
  } catch (cause) {
    throw new UsageError(`${NEST_CLI} cannot be read: ${messageOf(cause)}`, { cause });
  }
}
