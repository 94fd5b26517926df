import { Writable } from 'node:stream';
import { messageOf } from '../errors.js';
import type { Command, Flags } from './command.js';
import { CHECK_FLAGS } from './flags.js';

const FLAGS = {
  stdio: { help: 'Speaks over the standard streams, which is the only way' },
  clientProcessId: { value: 'id', help: 'Some editors add it. The server ends with its input' },
  ...CHECK_FLAGS,
} as const satisfies Flags;

export const lspCommand: Command<typeof FLAGS> = {
  summary: 'Serves an editor with the Language Server Protocol. Paths start at each project that it opens.',
  flags: FLAGS,
  async run(flags, terminal) {
    const { serve } = await import('../editor/server.js');
    const { stdout, stderr } = process;
    const [write, exit] = [stdout.write.bind(stdout), process.exit.bind(process)];
    const output = new Writable({ write: (chunk: Buffer, _, done) => void write(chunk, done) });
    // A configuration module runs in this process. It must neither write into the protocol nor end the server.
    stdout.write = stderr.write.bind(stderr);
    process.exit = (status) => {
      throw new Error(`it calls process.exit(${status ?? ''})`);
    };
    process.on('uncaughtException', (error) => terminal.complain(`thymelike: ${messageOf(error)}\n`));
    try {
      return await serve(process.stdin, output, flags);
    } finally {
      stdout.write = write;
      process.exit = exit;
    }
  },
};
