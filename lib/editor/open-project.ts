import { dirname } from 'node:path';
import { setImmediate, setTimeout as pause } from 'node:timers/promises';
import type { CheckSettings } from '../analysis/check-project.js';
import { CheckSession } from '../analysis/check-session.js';
import type { Finding } from '../analysis/finding.js';
import type { Checks } from '../analysis/look-ups/references.js';
import { ProjectFiles } from '../analysis/project/files.js';
import { isCode } from '../analysis/project/source-files.js';
import type { Report } from '../analysis/report.js';
import { groupedBy } from '../analysis/walk/visit.js';
import { FolderEvents } from '../analysis/watch.js';
import { messageOf } from '../errors.js';

export interface Listener {
  /** All the findings of one file. */
  publish(files: ProjectFiles, file: string, findings: readonly Finding[]): void;
  /** All files are checked, so what an editor shows of the others may be out of date. */
  settled(): void;
  /** What cannot be done. A `warning` is worth the user's attention. */
  tell(level: 'warning' | 'note', text: string): void;
}

/** How long typing must rest before it is checked. New code costs more, and cannot be left halfway. */
const REST_MS = { template: 30, code: 250 };
/** For mounts that send no events. */
const POLL_MS = 4000;

/** Keeps one project's findings up to date, and lets questions in between the steps of that. */
export class OpenProject {
  readonly files: ProjectFiles;
  private readonly session: CheckSession;
  private readonly events = new FolderEvents();
  /** The files whose findings the editor waits for, even if they are the same. */
  private readonly owed = new Set<string>();
  private readonly published = new Map<string, readonly Finding[]>();
  private latest: readonly Finding[] = [];
  private told = new Set<string>();
  private hasWarned = false;
  private turn: Promise<unknown> = Promise.resolve();
  /** The count of events that the published findings are of. */
  private settledAt = -1;
  private restMs = 0;
  private isClosed = false;

  /** `isDeclared` says that its package.json names this package, which may otherwise just happen to be installed. */
  constructor(
    root: string,
    private readonly isDeclared: boolean,
    settings: CheckSettings,
    private readonly listener: Listener,
  ) {
    this.files = new ProjectFiles(root);
    this.session = new CheckSession(this.files, { ...settings, forEditor: true });
    this.events.touch(root);
    void this.keepUpToDate();
  }

  /** Undefined leaves the file to the disk again. */
  setText(path: string, text: string | undefined): void {
    const isChange = text !== undefined && this.files.unsavedText(path) !== undefined;
    this.restMs = isChange && isCode(path) ? REST_MS.code : REST_MS.template;
    this.session.overlay(path, text);
    if (text !== undefined) this.owed.add(this.files.shown(path));
    this.events.touch(path);
  }

  /** Whether a file is beside one that it has read. */
  reads(path: string): boolean {
    return this.events.watches(dirname(path));
  }

  touch(path: string): void {
    this.events.touch(path);
  }

  /** Answers from the texts as they are by its turn. */
  ask<T>(question: (checks: Checks) => Promise<T>, isWanted = () => true): Promise<T | undefined> {
    return this.inTurn(async () => {
      await this.rest(0);
      if (isWanted() && this.events.haveCome) await this.refresh();
      return isWanted() ? question(this.checks) : undefined;
    });
  }

  /** For use within a question. */
  async findingsIn(file: string): Promise<readonly Finding[]> {
    const early = this.settledAt === this.events.count ? undefined : await this.earlyFindings(file);
    return early ?? (this.owed.has(file) ? [] : (this.published.get(file) ?? []));
  }

  close(): void {
    this.isClosed = true;
    this.events.close();
    for (const file of this.published.keys()) this.listener.publish(this.files, file, []);
  }

  private get checks(): Checks {
    return this.isStranger ? [] : this.session.applications.flatMap(({ check }) => check ?? []);
  }

  private get isStranger(): boolean {
    return (
      !this.isDeclared && this.session.applications.every(({ code }) => typeof code !== 'string' && !code.usesPackage)
    );
  }

  private async keepUpToDate(): Promise<void> {
    for (let seen = -1; !this.isClosed;) {
      if (seen === this.events.count) await this.events.wait(POLL_MS);
      await this.rest();
      seen = this.events.count;
      const isCurrent = (): boolean => seen === this.events.count && !this.isClosed;
      for (const steps = this.steps(isCurrent); isCurrent(); await setImmediate()) {
        const step = await this.inTurn(async () => (isCurrent() ? steps.next() : { done: true })).catch(
          (error: unknown) => {
            this.fail(error);
            return { done: true };
          },
        );
        if (step.done) break;
      }
    }
  }

  /** Until all that the editor has sent is read, and nothing has come for a while. */
  private async rest(ms?: number): Promise<void> {
    for (let seen = -1; seen !== this.events.count; await pause(ms ?? this.restMs)) seen = this.events.count;
  }

  /** The edited files first, and then all. It is left as soon as something changes. */
  private async *steps(isCurrent: () => boolean): AsyncGenerator<void> {
    // An edit that came during the work is still to be read.
    const isStillCurrent = async (): Promise<boolean> => (await this.rest(0), isCurrent());
    yield await this.refresh();
    this.events.watch(this.session.folders.add(this.files.base));
    if (this.isStranger) return;
    for (const file of this.owed) {
      const findings = await this.earlyFindings(file);
      if (findings && (await isStillCurrent())) this.publish(file, findings);
      yield;
    }
    for await (const report of this.session.reports())
      yield report && report.pending === undefined ? this.take(report) : undefined;
    if (!(await isStillCurrent())) return;
    if (this.settledAt !== this.events.count) this.listener.settled();
    this.settledAt = this.events.count;
    const byFile = groupedBy(this.latest, ({ file }) => file);
    for (const file of new Set([...byFile.keys(), ...this.published.keys(), ...this.owed]))
      this.publish(file, byFile.get(file) ?? []);
  }

  private async refresh(): Promise<void> {
    await this.session.refresh(this.events.take()).catch((error: unknown) => this.fail(error));
  }

  /** Undefined for a file that is no template, or that applications share. */
  private async earlyFindings(file: string): Promise<Finding[] | undefined> {
    const [check, other] = this.checks.filter((one) => one.templateAt(file)?.shownPath === file);
    return other ? undefined : check?.findingsIn(check.templateAt(file)!);
  }

  private take({ findings, notes, incomplete }: Report): void {
    this.latest = findings;
    const failures = this.checks.flatMap(({ project: { failure } }) =>
      failure ? `${failure}. Only syntax is checked.` : [],
    );
    const skipped = incomplete
      ? notes.filter((note) => /Types are skipped|Its check has failed|no templates/.test(note))
      : [];
    this.say([...failures, ...skipped], notes);
  }

  private fail(error: unknown): void {
    this.latest = [];
    for (const file of [...this.published.keys(), ...this.owed]) this.publish(file, []);
    if (!this.isStranger || this.session.applications.length === 0) this.say([messageOf(error)], []);
  }

  /** Each text is said once while it holds, and only the first of a row of troubles interrupts the user. */
  private say(warnings: readonly string[], notes: readonly string[]): void {
    const all = new Set([...warnings, ...notes]);
    for (const text of [...all].filter((one) => !this.told.has(one)))
      this.listener.tell(warnings.includes(text) && !this.hasWarned ? 'warning' : 'note', text);
    [this.told, this.hasWarned] = [all, warnings.length > 0];
  }

  private publish(file: string, findings: readonly Finding[]): void {
    const isSame = JSON.stringify(this.published.get(file) ?? []) === JSON.stringify(findings);
    if (this.owed.delete(file) || !isSame) this.listener.publish(this.files, file, findings);
    if (findings.length > 0) this.published.set(file, findings);
    else this.published.delete(file);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => {});
    return result;
  }
}
