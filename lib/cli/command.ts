import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import type { ProjectFiles } from '../analysis/project/files.js';
import { UsageError } from '../analysis/usage-error.js';
import { messageOf } from '../errors.js';
import { didYouMean } from '../options/did-you-mean.js';

/** The standard streams. */
export interface Terminal {
  print(text: string): void;
  complain(text: string): void;
  readInput(): Promise<Uint8Array>;
  /** Empties the screen, if there is one. */
  clear?(): void;
  /** Ends `--watch`. */
  readonly signal?: AbortSignal;
}

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly repeats?: true;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export type FlagValues<Known extends Flags> = {
  readonly [Name in keyof Known]?: Known[Name] extends { repeats: true }
    ? readonly string[]
    : Known[Name] extends { value: string }
      ? string
      : boolean;
};

export interface Command<Known extends Flags = Flags> {
  readonly summary: string;
  /** What the help calls the command's one argument, if it takes one. */
  readonly argument?: string;
  readonly flags: Known;
  /** Gives the exit status. */
  run(flags: FlagValues<Known>, terminal: Terminal, files: ProjectFiles, argument: string): Promise<number>;
}

export function parseCommandLine(args: string[], command: Command): { flags: FlagValues<Flags>; argument: string } {
  const { values, positionals } = parseFlags(args, command.flags);
  const [argument = ''] = positionals;
  const surplus = positionals[command.argument ? 1 : 0];
  if (surplus !== undefined)
    throw new UsageError(`Unexpected argument "${surplus}". A folder of templates goes after --templates.`);
  if (command.argument && !argument) throw new UsageError(`The argument <${command.argument}> is missing`);
  return { flags: values as FlagValues<Flags>, argument };
}

export function helpFor(name: string, { summary, argument, flags }: Command): string {
  const rows = Object.entries(flags).map(
    ([flag, { value, repeats, help }]) =>
      `  ${`--${flag}${value ? ` <${value}>` : ''}${repeats ? '...' : ''}`.padEnd(28)} ${help}`,
  );
  return [`Usage: thymelike ${name}${argument ? ` <${argument}>` : ''} [flags]`, '', summary, '', ...rows, ''].join(
    '\n',
  );
}

export function writeOutput(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (cause) {
    throw new UsageError(`Cannot write ${path} (--out): ${messageOf(cause)}`, { cause });
  }
}

function parseFlags(args: string[], flags: Flags): { values: object; positionals: string[] } {
  const options = Object.fromEntries(
    Object.entries(flags).map(
      ([name, { value, repeats = false }]) =>
        [name, { type: value ? 'string' : 'boolean', multiple: repeats }] as const,
    ),
  );
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '([^']+)'/.exec(messageOf(error))?.[1];
    if (unknown === undefined) throw new UsageError(messageOf(error));
    const known = Object.keys(flags).map((name) => `--${name}`);
    throw new UsageError(
      `Unknown flag ${unknown}. ${didYouMean(unknown, known) ?? `The flags are ${known.join(', ')}.`}`,
    );
  }
}
