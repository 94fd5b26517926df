import { dirname } from 'node:path';
import { ApplicationCheck } from './application-check.js';
import { counted, type CheckSettings } from './check-project.js';
import type { Finding } from './finding.js';
import { ProgramLoader } from './program/load-program.js';
import type { ProjectFiles } from './project/files.js';
import { applicationsIn, NEST_CLI } from './project/monorepo.js';
import { joinedReport, type Report } from './report.js';
import { UsageError } from './usage-error.js';

type Stamps = ReadonlyMap<string, string>;

/** What an editor writes beside a file while it saves. */
const EDITORS_FILE = /~$|[\\/](?:#[^\\/]*#|4913|\.[^\\/]*)$|___jb_\w+___$|\.(?:tmp|bak|swp|crswap)$/;

/** What one application says of a file that it shares holds only if the others agree, as it may be meant for them. */
const SHARED = /^(?:unused-key|undefined-key|misspelt-attribute|unknown-(?:helper|provider|route|type))$/;

/** Checks a project or each application of a monorepo, and does as little as it can when it is asked again. */
export class CheckSession {
  applications: readonly ApplicationCheck[] = [];
  private readonly programs: ProgramLoader;
  private readonly noted = new Map<ApplicationCheck, Stamps>();
  /** When the files were first read. */
  private started = 0;
  private readonly overlaid = new Set<string>();
  /** nest-cli.json as it was read. */
  private layout: string | undefined;

  constructor(
    readonly files: ProjectFiles,
    private readonly flags: CheckSettings = {},
  ) {
    this.programs = new ProgramLoader(files);
  }

  /** The folders in which a change may matter. */
  get folders(): Set<string> {
    return new Set([...this.stamps.values()].flatMap((stamps) => [...stamps.keys()].map((path) => dirname(path))));
  }

  /** Checks everything. */
  async check(): Promise<Report> {
    await this.start();
    for (const application of this.applications) await application.finish();
    return this.report();
  }

  /** The same for a caller that will ask again. */
  first(): Promise<Report> {
    return this.check().finally(() => this.stamps);
  }

  /** Gives a file an unsaved text, or with undefined its saved one again. `next` reports on it. */
  overlay(path: string, text: string | undefined): void {
    const before = this.files.stamp(path);
    this.files.overlay(path, text);
    if (this.files.stamp(path) !== before) this.overlaid.add(this.files.resolve(path));
  }

  /** New reports, if a file has changed since the last. */
  async *next(touched: readonly string[] = []): AsyncGenerator<Report | undefined> {
    await this.refresh(touched);
    yield* this.reports();
  }

  /** Walks what is not up to date; see `ProjectCheck.update`. */
  async *reports(): AsyncGenerator<Report | undefined> {
    for (const application of this.applications)
      for await (const isNew of application.update())
        yield isNew && this.applications.every((one) => one.outcome ?? !one.check) ? this.report() : undefined;
  }

  /**
   * Takes in what has changed, so that each application's `check` can be asked. If the files that were `touched` or
   * overlaid are all known templates, no others are looked at.
   */
  async refresh(touched: readonly string[] = []): Promise<void> {
    const suspects = [...touched, ...this.overlaid].filter((path) => !EDITORS_FILE.test(path));
    if (this.layout !== this.files.text(NEST_CLI)) return this.start();
    const { applications, stamps } = this;
    const isKnown = suspects.length > 0 && suspects.every((path) => applications.some((one) => one.isTemplate(path)));
    this.overlaid.clear();
    for (const application of applications) {
      const before = stamps.get(application)!;
      const now = isKnown
        ? new Map([...before, ...this.stampsOf(suspects.filter((path) => before.has(path)))])
        : this.stampsOf(application.paths());
      for (const path of [...before.keys(), ...now.keys()])
        if (before.get(path) !== now.get(path)) application.changed.add(path);
      stamps.set(application, now);
    }
    for (const application of applications) await application.prepare();
  }

  /** How the files were. It is noted when it is first needed, so that a first answer need not wait for it. */
  private get stamps(): Map<ApplicationCheck, Stamps> {
    const unseen = [...this.overlaid].map((path) => [path, ''] as const);
    for (const one of this.applications.filter((application) => !this.noted.has(application)))
      this.noted.set(one, new Map([...this.stampsOf(one.paths(true), this.started), ...unseen]));
    return this.noted;
  }

  private async start(): Promise<void> {
    const { files, programs, flags } = this;
    [this.started, this.layout, this.applications] = [Date.now() + 1, files.text(NEST_CLI), []];
    this.overlaid.clear();
    this.noted.clear();
    const members = applicationsIn(files, flags);
    this.applications = (members.length > 0 ? members : [undefined]).map(
      (member) => new ApplicationCheck(files, programs, flags, member),
    );
    for (const application of this.applications) await application.prepare();
  }

  private report(): Report {
    const checked = this.applications.filter(({ isBystander }) => !isBystander);
    const [first] = checked;
    if (!first) throw new UsageError(`No application of ${NEST_CLI} imports nestjs-thymelike`);
    if (checked.every(({ outcome }) => outcome instanceof Error)) throw first.outcome as Error;
    if (checked.length === 1) return first.outcome as Report;
    const parts = new Map(
      checked.map(({ member, outcome }) => [member!.name, outcome ?? new Error('Its check has failed')]),
    );
    const findingsOf = ({ outcome }: ApplicationCheck) => (outcome instanceof Error ? [] : (outcome?.findings ?? []));
    const reads = ({ check }: ApplicationCheck, { file }: Finding) =>
      check?.folders.templates.some(({ shownPath }) => shownPath === file) ||
      check?.catalogue.families.some(({ files }) => files.some(({ shownPath }) => shownPath === file));
    const agrees = (one: ApplicationCheck, { file, message }: Finding): boolean =>
      findingsOf(one).some((other) => other.file === file && other.message === message);
    const holds = (found: Finding): boolean =>
      !SHARED.test(found.code) || checked.every((one) => !reads(one, found) || agrees(one, found));
    return joinedReport(parts, counted(checked.flatMap(findingsOf).filter(holds)));
  }

  /** What was saved after `before` counts as not yet seen. */
  private stampsOf(paths: Iterable<string>, before?: number): Stamps {
    const watched = [...paths].filter((path) => !EDITORS_FILE.test(path));
    return new Map(watched.map((path) => [path, this.files.stamp(path, before)]));
  }
}
