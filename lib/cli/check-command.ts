import { CheckSession } from '../analysis/check-session.js';
import type { Report } from '../analysis/report.js';
import { UsageError } from '../analysis/usage-error.js';
import { watchProject } from '../analysis/watch.js';
import { type Command, type Flags } from './command.js';
import { CHECK_FLAGS } from './flags.js';
import { printAnnotations, printReport } from './report.js';

const FLAGS = {
  strict: { help: 'Exits with 1 on warnings too, and with 2 if a check had to be skipped' },
  format: { value: 'text|json|github', help: 'Default: text. github annotates a pull request' },
  watch: { help: 'Checks again whenever a file changes' },
  spring: { help: 'Lists what a folder of templates from Spring needs' },
  ...CHECK_FLAGS,
} as const satisfies Flags;

export const checkCommand: Command<typeof FLAGS> = {
  summary: 'Finds mistakes in templates and messages without rendering them.',
  flags: FLAGS,
  async run(flags, terminal, files) {
    const { format = 'text', strict = false, watch = false } = flags;
    const printers = new Map([
      ['text', printReport],
      // A reader of several reports takes them line by line.
      ['json', (report: Report) => `${JSON.stringify(report, undefined, watch ? 0 : 2)}\n`],
      ['github', printAnnotations],
    ]);
    const print = printers.get(format);
    if (!print) throw new UsageError(`--format must be github, text or json, not "${format}"`);
    const session = new CheckSession(files, flags);
    const isLive = watch && format === 'text';
    let status = 0;
    for await (const report of watch ? watchProject(session, terminal.signal) : [await session.check()]) {
      if (isLive) terminal.clear?.();
      if (report instanceof Error) {
        terminal.complain(`thymelike: ${report.message}\n`);
        continue;
      }
      const state = report.pending ? `Checking ${report.pending} more pages.` : 'Watching for changes.';
      terminal.print(print(report) + (isLive ? `\n${state}\n\n` : ''));
      status = report.errors > 0 || (strict && report.warnings > 0) ? 1 : strict && report.incomplete ? 2 : 0;
    }
    return status;
  },
};
