import { readFileSync } from 'node:fs';
import { ProjectFiles } from '../analysis/project/files.js';
import { UsageError } from '../analysis/usage-error.js';
import { ConfigurationError, messageOf, TemplateError } from '../errors.js';
import { MessageBundleError } from '../messages/message-errors.js';
import { didYouMean } from '../options/did-you-mean.js';
import { checkCommand } from './check-command.js';
import { helpFor, parseCommandLine, type Command, type Terminal } from './command.js';
import { lspCommand } from './lsp-command.js';
import { renderCommand } from './render-command.js';
import { typesCommand } from './types-command.js';

const COMMANDS = new Map<string, Command>([
  ['check', checkCommand as Command],
  ['types', typesCommand as Command],
  ['render', renderCommand as Command],
  ['lsp', lspCommand as Command],
]);

const HELP = [
  'Usage: thymelike <command> [flags]',
  '',
  ...[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(8)}${summary}`),
  '',
  'thymelike <command> --help lists the flags.',
  '',
].join('\n');

/** Gives the exit status: 0, 1 for a mistake in a template or message, 2 if the command could not do its work. */
export async function runCommand(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    const isMistake = error instanceof TemplateError || error instanceof MessageBundleError;
    const isExpected = isMistake || error instanceof UsageError || error instanceof ConfigurationError;
    terminal.complain(`thymelike: ${(!isExpected && error instanceof Error && error.stack) || messageOf(error)}\n`);
    return isMistake ? 1 : 2;
  }
}

async function dispatch([name, ...args]: readonly string[], terminal: Terminal): Promise<number> {
  const answer = (text: string): number => {
    terminal.print(text);
    return 0;
  };
  if (name === undefined) throw new UsageError(`Name a command.\n\n${HELP}`);
  if (['help', '--help', '-h'].includes(name)) return answer(HELP);
  if (['--version', '-v'].includes(name)) return answer(`${version()}\n`);
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(`Unknown command "${name}". ${didYouMean(name, COMMANDS.keys()) ?? 'See --help.'}`);
  if (args.includes('--help') || args.includes('-h')) return answer(helpFor(name, command));
  const { flags, argument } = parseCommandLine(args, command);
  return command.run(flags, terminal, new ProjectFiles(process.cwd()), argument);
}

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
