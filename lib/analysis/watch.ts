import { watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import { setImmediate, setTimeout as pause } from 'node:timers/promises';
import type { CheckSession } from './check-session.js';
import type { Report } from './report.js';

/** A save can take several steps. */
const SETTLE_MS = 10;
/** Network and container mounts send no events, so the files are also looked at this often. */
const POLL_MS = 1000;

/** Gives a report, and others after each change, until the signal ends it. A later check that fails gives its error. */
export async function* watchProject(session: CheckSession, signal?: AbortSignal): AsyncGenerator<Report | Error> {
  const first = await session.first();
  const events = new FolderEvents();
  try {
    events.watch(session.folders);
    yield first;
    while (!signal?.aborted) {
      try {
        for await (const report of session.next(events.take())) {
          if (report) yield report;
          await setImmediate();
          if (events.haveCome || signal?.aborted) break;
        }
      } catch (error) {
        yield error as Error;
      }
      events.watch(session.folders);
      await events.wait(POLL_MS);
      await pause(SETTLE_MS);
    }
  } finally {
    events.close();
  }
}

/** Collects the paths that the system reports as changed. */
export class FolderEvents {
  /** How many have come in all. */
  count = 0;
  private readonly watchers = new Map<string, FSWatcher | undefined>();
  private readonly touched = new Set<string>();
  private wake: (() => void) | undefined;

  get haveCome(): boolean {
    return this.touched.size > 0;
  }

  /** A folder that is removed and made again needs a new watcher. */
  watch(folders: ReadonlySet<string>): void {
    for (const [folder, watcher] of this.watchers)
      if (!folders.has(folder) && this.watchers.delete(folder)) watcher?.close();
    for (const folder of folders) if (!this.watchers.has(folder)) this.watchers.set(folder, this.watcherOf(folder));
  }

  watches(folder: string): boolean {
    return this.watchers.has(folder);
  }

  take(): string[] {
    const paths = [...this.touched];
    this.touched.clear();
    return paths;
  }

  /** Until an event has come, or it is time to look without one. */
  async wait(mostMs: number): Promise<void> {
    if (this.haveCome) return;
    const timer = setTimeout(() => this.wake?.(), mostMs);
    await new Promise<void>((resolve) => (this.wake = resolve));
    clearTimeout(timer);
  }

  touch(path: string): void {
    this.touched.add(path);
    this.count++;
    this.wake?.();
  }

  close(): void {
    this.watch(new Set());
    this.wake?.();
  }

  /** Undefined if the system has no more watchers to give, or the folder is gone. Polling covers both. */
  private watcherOf(folder: string): FSWatcher | undefined {
    const touch = (name: string | null): void => this.touch(join(folder, name ?? ''));
    try {
      return watch(folder, (_event, name) => touch(name)).on('error', () => touch(null));
    } catch {
      return undefined;
    }
  }
}
