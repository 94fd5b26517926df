import { BundleMessageResolver } from '../messages/bundle-message-resolver.js';
import { ProjectCheck, type CheckSettings } from './check-project.js';
import type { LoadedProgram, ProgramLoader } from './program/load-program.js';
import { readProgram, type AppFacts } from './program/read-program.js';
import type { ProjectFiles } from './project/files.js';
import type { MonorepoApplication } from './project/monorepo.js';
import { openProject, type Project } from './project/project.js';
import { isCode, SourceFiles } from './project/source-files.js';
import { NoTemplatesError } from './project/template-files.js';
import type { Report } from './report.js';

const TSCONFIG = /[\\/]tsconfig[^\\/]*\.json$/;

/** The check of one application, with its program and its latest report. */
export class ApplicationCheck {
  /** What TypeScript says of the application, or why it was not asked. */
  code: AppFacts | string = '';
  check: ProjectCheck | undefined;
  outcome: Report | NoTemplatesError | undefined;
  /** The files that have changed since it was last prepared. */
  readonly changed = new Set<string>();
  /** Something has changed since its last whole report. */
  private isDue = false;
  private loaded: LoadedProgram | string | undefined;
  private project: Project | undefined;
  private readonly flags: CheckSettings;

  constructor(
    private readonly files: ProjectFiles,
    private readonly programs: ProgramLoader,
    flags: CheckSettings,
    readonly member?: MonorepoApplication,
  ) {
    this.flags = { ...flags, tsconfig: flags.tsconfig ?? member?.tsconfig };
    if (member) this.flags = { ...this.flags, source: [...(flags.source ?? member.source), ...member.source.slice(1)] };
  }

  /** A worker or an API beside the sites has no views. */
  get isBystander(): boolean {
    return this.member !== undefined && typeof this.code !== 'string' && !this.code.usesPackage;
  }

  isTemplate(path: string): boolean {
    return this.check?.folders.templates.some((file) => file.path === path) === true && this.files.isFile(path);
  }

  /** Reads again what the changed files call for, and walks no page. */
  async prepare(): Promise<void> {
    const changed = [...this.changed];
    this.changed.clear();
    if (this.loaded !== undefined && changed.length === 0) return;
    const others = changed.filter((path) => !this.isTemplate(path));
    this.isDue = this.check !== undefined && others.length === 0;
    if (this.isDue) return this.check!.forget(changed);
    this.check = this.outcome = undefined;
    if (this.loaded === undefined || others.some((path) => isCode(path) || TSCONFIG.test(path))) {
      this.loaded = this.programs.load(this.flags);
      this.code = typeof this.loaded === 'string' ? this.loaded : readProgram(this.loaded, this.flags.root);
    }
    if (!this.isBystander) await this.open();
    this.isDue = true;
  }

  /** Each step says whether `outcome` is new; see `ProjectCheck.update`. */
  async *update(): AsyncGenerator<boolean> {
    if (!this.isDue) return;
    for await (const report of this.check?.update() ?? [this.outcome]) {
      this.isDue = this.check !== undefined && (!report || 'pending' in report);
      this.outcome = report ?? this.outcome;
      yield !this.check || report !== undefined;
    }
  }

  /** Like `update`, in one step. */
  async finish(): Promise<void> {
    this.outcome = (await this.check?.run()) ?? this.outcome;
    this.isDue = false;
  }

  /** The files in which a change may matter. If it `isFresh`, it has just listed them. */
  paths(isFresh = false): Set<string> {
    const { files, loaded, code, project } = this;
    const folders = new Set([
      ...(project?.templateResolvers.flatMap((link) => link.folders) ?? []),
      ...(typeof code === 'string' ? [] : code.staticFolders.flatMap(({ folder }) => folder ?? [])),
    ]);
    const bundles = project?.messageResolvers.filter((link) => link instanceof BundleMessageResolver) ?? [];
    const compiled =
      typeof loaded === 'object'
        ? [...loaded.configFiles, ...loaded.program.getSourceFiles().map(({ fileName }) => fileName)]
        : [];
    return new Set([
      ...[...folders].flatMap((folder) => files.below(folder)),
      ...bundles.flatMap((link) => link.files().map(({ path }) => path)),
      ...((isFresh && this.check?.sources) || new SourceFiles(files, this.flags)).paths.filter(
        (path) => isCode(path) || path.endsWith('.properties') || TSCONFIG.test(path),
      ),
      ...compiled.filter((path) => !path.includes('/node_modules/')).map((path) => files.resolve(path)),
    ]);
  }

  private async open(): Promise<void> {
    const { code, flags, member } = this;
    const written = typeof code === 'string' ? {} : code.options;
    this.project = await openProject(this.files, flags, { ...written, root: written.root ?? member?.root });
    try {
      this.check = new ProjectCheck(this.project, code, flags);
    } catch (error) {
      if (!(error instanceof NoTemplatesError)) throw error;
      // The cause may be that the options could not be read.
      const causes =
        typeof code !== 'string' ? this.project.notes : flags['no-types'] ? [] : [`The code is not read: ${code}.`];
      this.outcome = new NoTemplatesError([error.message, ...causes, this.project.failure ?? []].flat().join('\n'));
    }
  }
}
