import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import type TS from 'typescript';
import { isWithin } from '../../project/files.js';
import type { Code } from './code.js';
import type { Flow } from './flow.js';
import { itemsOf, textOf } from './literals.js';
import { valueOfProperty, type Value } from './value.js';

const DEEPEST = 12;
const MOST_PATHS = 16;

/** What a value is, if it is written out: a text, a number, a boolean, or a list or object of them. */
export function constantOf(flow: Flow, value: Value, depth = 0): unknown {
  const { ts } = flow.code;
  const [source, other] = flow.sourcesOf(value);
  if (!source || other || source.type || depth > DEEPEST) return undefined;
  const { node, frame } = source;
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return node.kind === ts.SyntaxKind.TrueKeyword;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isArrayLiteralExpression(node)) {
    const items = itemsOf(flow, source).map((item) => constantOf(flow, item, depth + 1));
    return items.includes(undefined) ? undefined : items;
  }
  if (!ts.isObjectLiteralExpression(node)) return ts.isStringLiteralLike(node) ? node.text : textOf(flow, source);
  const entries = node.properties.map((property) => [
    property.name && 'text' in property.name ? property.name.text : undefined,
    constantOf(flow, valueOfProperty(ts, property, frame), depth + 1),
  ]);
  return entries.flat().includes(undefined) ? undefined : Object.fromEntries(entries);
}

/**
 * The absolute path that a value stands for: the first that `isThere` of those that it may be. Compiled code runs in
 * the output folder, and what it finds there is a copy of what lies beside the sources.
 */
export function pathOf(flow: Flow, value: Value, isThere: (path: string) => boolean, start = '.'): string | undefined {
  const { files, program, root } = flow.code.loaded;
  const { outDir = join(root, 'dist'), rootDir } = program.getCompilerOptions();
  const output = files.resolve(outDir);
  const inputs = [rootDir ?? [], join(root, 'src'), root, files.base].flat().map((folder) => files.resolve(folder));
  const compiled = (file: string): string[] =>
    inputs.filter((input) => isWithin(file, input)).map((input) => join(output, relative(input, file)));
  const copied = (path: string): string[] =>
    isWithin(path, output) ? inputs.map((input) => join(input, path.slice(output.length))) : [];
  return textsOfPath(flow, value, (file) => [file, ...compiled(file)], 0)
    .map((text) => files.resolve(start, text) + (/[\\/]$/.test(text) ? sep : ''))
    .flatMap((path) => [...copied(path), path])
    .find(isThere);
}

/** Does what `node:path` and `node:url` would. `placesOf` says where a source file may be when it runs. */
function textsOfPath(flow: Flow, value: Value, placesOf: (file: string) => string[], depth: number): string[] {
  const { code } = flow;
  const { ts } = code;
  const { files } = code.loaded;
  return (depth < DEEPEST ? flow.sourcesOf(value) : []).flatMap((source): string[] => {
    const { node, frame } = source;
    if (source.type) return [];
    const each = (parts: readonly (TS.Node | string)[]): string[][] =>
      parts.reduce<string[][]>(
        (starts, part) => {
          const ends =
            typeof part === 'string' ? [part] : textsOfPath(flow, { node: part, frame }, placesOf, depth + 1);
          return starts.flatMap((first) => ends.map((last) => [...first, last])).slice(0, MOST_PATHS);
        },
        [[]],
      );
    const joined = (parts: readonly (TS.Node | string)[]): string[] => each(parts).map((texts) => texts.join(''));
    if (ts.isStringLiteralLike(node)) return [node.text];
    if (ts.isTemplateExpression(node))
      return joined([node.head.text, ...node.templateSpans.flatMap((span) => [span.expression, span.literal.text])]);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
      return joined([node.left, node.right]);
    if (ts.isPropertyAccessExpression(node) && node.name.text === 'pathname') return joined([node.expression]);
    const isCall = ts.isCallExpression(node) || ts.isNewExpression(node);
    const args = isCall ? each(node.arguments ?? []) : [];
    const own = placesOf(files.resolve(node.getSourceFile().fileName));
    if (isCall && /^(?:require|createRequire\(.*\))\.resolve$/s.test(node.expression.getText()))
      return args.flatMap(([name = '']) => packageFile(name, own[0]!));
    switch (nameOf(code, isCall ? node.expression : node)) {
      case '__dirname':
      case 'dirname':
        return (isCall ? args.flat() : own).map((path) => dirname(path));
      case '__filename':
      case 'filename':
      case 'url':
        return /^(?:__|import)/.test(node.getText()) ? own : [];
      case 'cwd':
        return [files.base];
      case 'join':
      case 'normalize':
      case 'fileURLToPath':
        return args.map((parts) => join(...parts));
      case 'resolve':
        return args.map((parts) => files.resolve(...parts));
      case 'URL':
        return args.flatMap(([path, base]) => (base ? join(base.endsWith(sep) ? base : dirname(base), path!) : []));
      default:
        return [];
    }
  });
}

function packageFile(name: string, importer: string): string[] {
  try {
    return [createRequire(importer).resolve(name)];
  } catch {
    return [];
  }
}

/** The name of one of Node's functions or values, however it is imported. */
function nameOf({ ts, checker }: Code, node: TS.Node): string {
  const [declaration] = (ts.isIdentifier(node) && checker.getSymbolAtLocation(node)?.declarations) || [];
  const name = (declaration && ts.isImportSpecifier(declaration) && declaration.propertyName) || node;
  return name.getText().replace(/^(?:\w*path(?:\.posix)?|url|process|import\.meta)\./i, '');
}
