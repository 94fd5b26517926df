import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { CheckSettings } from '../analysis/check-project.js';
import { isWithin } from '../analysis/project/files.js';
import { OpenProject, type Listener } from './open-project.js';

const PACKAGE = 'nestjs-thymelike';
/** Half-typed, these would take the whole project away. They count once they are saved. */
const SETTINGS_FILE = /^(?:tsconfig.*|package|nest-cli)\.json$|^thymelike\.config\./;

/** The projects of an editor's folders and open files. */
export class Workspace {
  private readonly projects = new Map<string, OpenProject>();
  private readonly texts = new Map<string, string>();
  private folders: readonly string[] = [];

  constructor(
    private readonly settings: CheckSettings,
    private readonly listener: Listener,
  ) {}

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    this.folders = [...this.folders.filter((folder) => !removed.includes(folder)), ...added];
    for (const [root, project] of this.projects) {
      const isIn = (folder: string): boolean => isWithin(root, folder) || isWithin(folder, root);
      if (removed.some(isIn) && !this.folders.some(isIn) && this.projects.delete(root)) project.close();
    }
    for (const folder of added) this.projectOf(join(folder, 'package.json'));
  }

  /** Undefined closes the file. A project may read files of another, such as a library beside it. */
  setText(path: string, text: string | undefined): void {
    if (SETTINGS_FILE.test(basename(path))) return;
    if (text === undefined) this.texts.delete(path);
    else this.texts.set(path, text);
    const own = this.projectOf(path);
    for (const project of this.projects.values())
      if (project === own || project.reads(path)) project.setText(path, text);
  }

  touch(path: string): void {
    for (const project of this.projects.values()) project.touch(path);
  }

  /** The nearest folder above a file that uses this package, or else a project that reads the file. */
  projectOf(path: string): OpenProject | undefined {
    const start = path.includes('node_modules') ? path.slice(0, path.indexOf('node_modules') + 1) : path;
    for (let root = dirname(start); ; root = dirname(root)) {
      const known = this.projects.get(root);
      if (known) return known;
      const use = useOfPackage(root);
      if (use) return this.open(root, use === 'declared');
      if (root === dirname(root)) return [...this.projects.values()].find((project) => project.reads(path));
    }
  }

  close(): void {
    for (const project of this.projects.values()) project.close();
    this.projects.clear();
  }

  private open(root: string, isDeclared: boolean): OpenProject {
    const project = new OpenProject(root, isDeclared, this.settings, this.listener);
    this.projects.set(root, project);
    for (const [path, text] of this.texts) if (isWithin(path, root)) project.setText(path, text);
    return project;
  }
}

function useOfPackage(folder: string): 'declared' | 'installed' | undefined {
  const path = join(folder, 'package.json');
  // As text, so that a manifest that is broken for the moment still counts.
  const manifest = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (manifest.includes(`"${PACKAGE}"`)) return 'declared';
  // The root of npm's workspaces has the packages of all its members.
  return existsSync(join(folder, 'node_modules', PACKAGE)) && !manifest.includes('"workspaces"')
    ? 'installed'
    : undefined;
}
