import { resolve } from 'node:path';
import type { Template } from '../../engine/parse/template.js';
import { didYouMean } from '../../options/did-you-mean.js';
import { finding, rangeOf, type Finding } from '../finding.js';
import type { ProgramFacts } from '../program/program-facts.js';
import {
  BOOLEAN,
  DATE,
  listOf,
  NULL,
  NUMBER,
  TEXT,
  typed,
  union,
  UNKNOWN,
  type Type,
  type Typed,
} from '../shapes/shape.js';
import type { TypeReader } from '../shapes/type-reader.js';

/** What the `@thymesVar` comments of one template say. */
export interface Declarations {
  readonly variables: ReadonlyMap<string, Typed>;
  readonly findings: readonly Finding[];
}

const COMMENT = /@thymesVar((?:\s+\w+\s*=\s*(?:"[^"]*"|'[^']*'))+)/g;
const BUILT_IN = new Map<string, Type>(
  Object.entries({
    string: TEXT,
    number: NUMBER,
    bigint: NUMBER,
    boolean: BOOLEAN,
    Date: DATE,
    null: NULL,
    undefined: NULL,
    any: UNKNOWN,
    unknown: UNKNOWN,
  }),
);

export function readDeclarations(template: Template, facts: ProgramFacts, reader: TypeReader): Declarations {
  const { source } = template.loaded;
  const variables = new Map<string, Typed>();
  const findings: Finding[] = [];
  for (const { 0: comment, 1: settings = '', index } of source.matchAll(COMMENT)) {
    const [name, written] = ['id', 'type'].map(
      (key) => new RegExp(`\\s${key}\\s*=\\s*(["'])(.*?)\\1`, 's').exec(settings)?.[2],
    );
    const alternatives = written?.split('|').map((one) => /^\s*(.*?)((?:\[\])*)\s*$/s.exec(one)!) ?? [];
    // Templates from Spring have the same comment, with Java's types.
    if (!name || !alternatives.every(([, base = '']) => BUILT_IN.has(base) || base.includes('#'))) continue;
    const at = rangeOf({ source: template.text, offset: index, end: index + comment.length });
    const fail = (message: string, hint?: string): Type => {
      findings.push(finding('unknown-type', at, message, hint));
      return UNKNOWN;
    };
    const types = alternatives.map(([, base = '', brackets = '']) => {
      let type = BUILT_IN.get(base) ?? exportedType(base, facts, reader, fail);
      for (let depth = brackets.length / 2; depth > 0; depth--) type = [listOf(type)];
      return type;
    });
    variables.set(name, typed(union(...types), { path: name, origin: { ...at, name: '@thymesVar' } }));
  }
  return { variables, findings };
}

/** `./src/order.js#Order`, with the module found as an import beside tsconfig.json would find it. */
function exportedType(
  reference: string,
  { typescript: ts, program, root }: ProgramFacts,
  reader: TypeReader,
  fail: (message: string, hint?: string) => Type,
): Type {
  const [specifier, name] = [reference.slice(0, reference.lastIndexOf('#')), reference.split('#').at(-1)!];
  const checker = program.getTypeChecker();
  const found = ts.resolveModuleName(specifier, resolve(root, 'index.ts'), program.getCompilerOptions(), ts.sys);
  const paths = [found.resolvedModule?.resolvedFileName ?? [], resolve(root, specifier)].flat();
  const file = paths.map((path) => program.getSourceFile(path)).find(Boolean);
  const module = file && checker.getSymbolAtLocation(file);
  if (!module) {
    const hint = 'A path starts at the folder of tsconfig.json, which must include the file.';
    return fail(`The project has no module "${specifier}"`, hint);
  }
  const exported = checker.getExportsOfModule(module);
  const symbol = exported.find((one) => one.name === name);
  if (!symbol)
    return fail(
      `"${specifier}" exports no "${name}"`,
      didYouMean(
        name,
        exported.map((one) => one.name),
      ),
    );
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return target.flags & ts.SymbolFlags.Type
    ? reader.readDeclared(target)
    : reader.read(checker.getTypeOfSymbol(target));
}
