import { readFile } from 'node:fs/promises';
import { preview } from '../analysis/preview.js';
import { localeFlag, openProject } from '../analysis/project/project.js';
import { UsageError } from '../analysis/usage-error.js';
import { messageOf } from '../errors.js';
import { checkTimeZone } from '../i18n/dates/time-zone.js';
import { isRecord } from '../options/option-rules.js';
import { decodeText, DecodingError } from '../resources/reading/decode-text.js';
import { parseFragmentName } from '../views/templates/fragment-names.js';
import { writeOutput, type Command, type Flags, type Terminal } from './command.js';
import { PROJECT_FLAGS } from './flags.js';

const FLAGS = {
  model: { value: 'file', help: 'A JSON object with the variables, or - for standard input' },
  locale: { value: 'locale', help: 'Default: the default locale' },
  'time-zone': { value: 'zone', help: 'Default: UTC' },
  theme: { value: 'name', help: "Prefers this theme's templates" },
  'base-url': { value: 'url', help: 'Makes @{/x} an absolute URL, as in mail' },
  'context-path': { value: 'path', help: 'Put before each @{/x}' },
  query: { value: 'a=1&b=2', help: 'What ${param} reads' },
  out: { value: 'file', help: 'Default: standard output' },
  ...PROJECT_FLAGS,
} as const satisfies Flags;

export const renderCommand: Command<typeof FLAGS> = {
  summary: 'Prints a template, given by its name, its file, or as "name :: fragment".',
  argument: 'template',
  flags: FLAGS,
  async run(flags, terminal, files, argument) {
    const { template, selectors } = asUsage(() => parseFragmentName(argument));
    const { theme, query, out, 'time-zone': zone, 'base-url': baseUrl, 'context-path': contextPath } = flags;
    if (baseUrl !== undefined && !/^https?:\/\/\S/i.test(baseUrl)) {
      throw new UsageError(`--base-url must be an absolute URL such as https://shop.example, not "${baseUrl}"`);
    }
    const locale = localeFlag('locale', flags.locale);
    const timeZone = zone === undefined ? undefined : asUsage(() => checkTimeZone(zone));
    const model = flags.model === undefined ? {} : await readModel(flags.model, terminal);
    const web = { baseUrl, contextPath, query, param: parametersOf(query) };
    const output = await preview(await openProject(files, flags), template, model, {
      locale,
      timeZone,
      theme,
      selectors,
      web,
    });
    if (out === undefined) terminal.print(output);
    else writeOutput(out, output);
    return 0;
  },
};

async function readModel(file: string, terminal: Terminal): Promise<object> {
  let model: unknown;
  try {
    model = JSON.parse(decodeText(await (file === '-' ? terminal.readInput() : readFile(file)), 'utf-8'));
  } catch (cause) {
    const advice = cause instanceof DecodingError ? ` in line ${cause.line}. Save it as UTF-8` : '';
    throw new UsageError(`Cannot read the model ${file}: ${messageOf(cause)}${advice}`, { cause });
  }
  if (!isRecord(model)) throw new UsageError(`The model ${file} must be a JSON object, with a key for each variable`);
  return model;
}

function parametersOf(query: string | undefined): Record<string, string[]> {
  const parameters = new URLSearchParams(query);
  return Object.fromEntries([...parameters.keys()].map((name) => [name, parameters.getAll(name)]));
}

function asUsage<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new UsageError(messageOf(cause), { cause });
  }
}
