import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { ProgramLoader } from '../../../lib/analysis/program/load-program.js';
import { readProgram, type AppFacts } from '../../../lib/analysis/program/read-program.js';
import { ProjectFiles } from '../../../lib/analysis/project/files.js';
import { enterProject, TYPESCRIPT_FILES } from '../../support/cli-project.js';
import { checkTypes, inputHere } from './typed-templates.js';

const SAMPLE = fileURLToPath(new URL('../../../sample-app', import.meta.url));

const EXPRESSION = /[$*]\{(?:[^{}]|\{[^{}]*\})*\}/g;
/** Texts, and paths that start at a helper, a type or the request, name nothing of a model. */
const NO_MODEL_NAMES = /'[^']*'|&\w+;|(?:#\w+|\bT\([^)]*\)|\b(?:param|session|application)\b)(?:\??\.\w+)*|@\w+/g;
const NAME = /\b[a-z][a-z\d]*\b/gi;
const KEYWORD = /^(?:and|or|not|div|mod|eq|ne|lt|le|gt|ge|true|false|null|new|matches|between|instanceof|all|global)$/;

/** The offset of each variable, property and method in a template's expressions, found without the checker. */
function namesIn(source: string): { offset: number; name: string }[] {
  const blank = (text: string): string => ' '.repeat(text.length);
  return [...source.replace(/<!--.*?-->/gs, blank).matchAll(EXPRESSION)].flatMap(({ 0: expression, index }) =>
    [...expression.replace(NO_MODEL_NAMES, blank).replaceAll('__', '  ').matchAll(NAME)]
      .filter(([name]) => !KEYWORD.test(name))
      .map(({ 0: name, index: within }) => ({ offset: index + within, name })),
  );
}

/** Two neighbours are swapped, or else a letter is doubled. */
function misspelt(name: string): string {
  const at = name.length >> 1;
  const swapped = name.slice(0, at) + name.charAt(at + 1) + name.charAt(at) + name.slice(at + 2);
  return swapped === name ? name + name.at(-1) : swapped;
}

it("finds nothing in the sample's templates, and at least 95 % of their names when each is misspelt", async () => {
  const project = enterProject(TYPESCRIPT_FILES);
  for (const part of ['src', 'templates']) cpSync(join(SAMPLE, part), join(project, part), { recursive: true });
  const folder = join(project, 'templates');
  const loaded = new ProgramLoader(new ProjectFiles(project)).load();
  if (typeof loaded === 'string') throw new Error(loaded);
  const input = await inputHere(readProgram(loaded) as AppFacts);
  const findingsWith = async (path: string, source: string) => {
    writeFileSync(path, source);
    input.loader.forget(path);
    return (await checkTypes(input)).findings;
  };
  expect((await checkTypes(input)).findings).toEqual([]);

  const missed: string[] = [];
  let count = 0;
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((one) =>
    one.endsWith('.html'),
  )) {
    const path = join(folder, file);
    const source = readFileSync(path, 'utf8');
    for (const { offset, name } of namesIn(source)) {
      const wrong = misspelt(name);
      const found = await findingsWith(path, source.slice(0, offset) + wrong + source.slice(offset + name.length));
      count++;
      if (!found.some(({ message }) => message.includes(wrong))) missed.push(`${file} at ${offset}: ${name}`);
    }
    await findingsWith(path, source);
  }

  expect(count).toBeGreaterThan(100);
  expect(missed.length <= 0.05 * count ? [] : missed).toEqual([]);
}, 120_000);
