import { declareNames } from '../analysis/declarations/declare-names.js';
import { openProject } from '../analysis/project/project.js';
import { writeOutput, type Command, type Flags } from './command.js';
import { NAME_FLAGS, PROJECT_FLAGS } from './flags.js';

const FLAGS = {
  out: { value: 'file', help: 'Default: src/thymelike.d.ts, or thymelike.d.ts if there is no src' },
  check: { help: 'Writes nothing, and exits with 1 if the file is out of date' },
  ...PROJECT_FLAGS,
  ...NAME_FLAGS,
} as const satisfies Flags;

export const typesCommand: Command<typeof FLAGS> = {
  summary: 'Writes a declaration file with which tsc checks view names, message keys and their arguments.',
  flags: FLAGS,
  async run(flags, terminal, files) {
    const text = declareNames(await openProject(files, flags), flags);
    const out = flags.out ?? (files.isFolder('src') ? 'src/thymelike.d.ts' : 'thymelike.d.ts');
    if (files.text(out).replaceAll('\r\n', '\n') === text) {
      terminal.print(`${out} is up to date\n`);
    } else if (flags.check) {
      terminal.complain(`${out} is out of date. Run thymelike types\n`);
      return 1;
    } else {
      writeOutput(out, text);
      terminal.print(`Wrote ${out}\n`);
    }
    return 0;
  },
};
