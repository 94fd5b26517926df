import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type * as Yaml from 'yaml';
import { missingPeer } from '../../errors.js';
import { MessageBundleError } from '../message-errors.js';
import { DEEPEST_NESTING, type BundleNode } from './bundle-tree.js';

/** Aliases of aliases let a few lines stand for billions of messages. */
const MOST_ALIASED = 100_000;
const QUOTE_IT = 'If this is a text, put it in quotes';

/**
 * @internal Not by `import()`, since bundles are also read in the middle of a synchronous look-up. It is looked for from
 * the application's places, since this package cannot name its own once Jest has made CommonJS of it.
 */
export function loadYaml(file: string): typeof Yaml {
  let failure: unknown;
  for (const place of [file, process.argv[1] ?? file, 'package.json']) {
    try {
      return createRequire(resolve(place))('yaml') as typeof Yaml;
    } catch (cause) {
      failure = cause;
    }
  }
  return missingPeer('yaml', `The bundle ${file}`)(failure);
}

/** Every scalar but null is the text that was written, so `no` and `1.50` stay as they are. Duplicates are kept. */
export function parseYaml(text: string, file: string): readonly BundleNode[] {
  const yaml = loadYaml(file);
  const lineCounter = new yaml.LineCounter();
  const document = yaml.parseDocument(text.replace(/\r\n?/g, '\n'), {
    lineCounter,
    uniqueKeys: false,
    prettyErrors: false,
  });
  const offsetOf = (node: unknown): number => (yaml.isNode(node) ? node.range?.[0] : undefined) ?? 0;
  const failure = (reason: string, offset: number) =>
    new MessageBundleError(reason, { file, line: lineCounter.linePos(offset).line });
  const textOf = ({ value, source }: Yaml.Scalar): string => (typeof value === 'string' ? value : (source ?? ''));
  let aliased = 0;

  const read = (name: string, place: unknown, given: unknown, depth: number, inAlias: boolean): BundleNode => {
    const offset = offsetOf(place);
    if (depth > DEEPEST_NESTING || (inAlias && ++aliased > MOST_ALIASED)) {
      throw failure('The YAML nests too deeply, or its aliases stand for too much', offset);
    }
    const { line, col: column } = lineCounter.linePos(offset);
    const last = lineCounter.linePos((yaml.isNode(given) ? given.range?.[1] : undefined) ?? offset);
    const named = { name, line, column, end: { line: last.line, column: last.col } };
    const node = yaml.isAlias(given) ? given.resolve(document) : given;
    if (node === undefined) throw failure(`The alias has no anchor. ${QUOTE_IT}`, offset);
    const below = (key: string, at: unknown, value: unknown) =>
      read(key, at, value, depth + 1, inAlias || node !== given);
    if (yaml.isSeq(node)) {
      return {
        ...named,
        isList: true,
        value: node.items.map((item, index) => below(`${index}`, item, item)),
      };
    }
    if (!yaml.isMap(node)) return { ...named, value: yaml.isScalar(node) && node.value !== null ? textOf(node) : null };
    const members = node.items.map(({ key, value }) => {
      // To YAML, `hello: {name}` is an object with the key "name".
      if (!yaml.isScalar(key) || value === null) throw failure(`YAML reads braces as an object. ${QUOTE_IT}`, offset);
      return below(textOf(key), key, value);
    });
    return { ...named, value: merged(members) };
  };

  // An unknown tag is only a warning, but the text `!Wow nice` would lose its first word.
  const [mistake] = [...document.errors, ...document.warnings];
  if (mistake) throw failure(`Invalid YAML: ${mistake.message}`, mistake.pos[0]);
  const { value, isList } = read('', document.contents, document.contents, 0, false);
  if (typeof value === 'string' || isList) throw failure('Invalid YAML: expected keys with messages', 0);
  return value ?? [];
}

/** `<<: *common` adds the keys that the object lacks. */
function merged(members: readonly BundleNode[]): readonly BundleNode[] {
  const childrenOf = ({ value }: BundleNode) => (typeof value === 'string' ? [] : (value ?? []));
  const own = members.filter(({ name }) => name !== '<<');
  const names = new Set(own.map(({ name }) => name));
  const sources = members
    .filter(({ name }) => name === '<<')
    .flatMap((node) => (node.isList ? childrenOf(node) : [node]));
  return [...sources.flatMap(childrenOf).filter(({ name }) => !names.has(name) && names.add(name)), ...own];
}
