import type { Extent, StandardNode } from '../../engine/parse/expressions/ast.js';
import { instructionAt } from '../../engine/parse/nodes.js';
import { didYouMean } from '../../options/did-you-mean.js';
import { nearestRoute } from '../routes.js';
import { constantText, type Typed } from '../shapes/shape.js';
import type { Context } from '../walk/context.js';
import type { Problem } from '../walk/visit.js';

// Expressions that work, but not as a newcomer expects.

const NAME = /^[a-z_][\w[\]]*(?:\.[a-z_][\w[\]]*)*$/i;
/** The words that a condition takes for false. */
const FALSE_WORDS = /^(?:false|off|no)$/i;
const FOLLOWED_LINKS = /^(?:href|src|(?:form)?action|include-route)$/;

type Token = Extract<StandardNode, { kind: 'token' }>;

/** Outside `${…}`, `book.blurb` is a text. */
export function judgeBareNames(root: StandardNode, at: Context): void {
  if (root.kind === 'variable') return;
  const instruction = instructionAt(at.place) ?? '';
  const report = (tokens: readonly Token[], effect: string): void => {
    for (const token of tokens) {
      const [message, text] = [`${token.text} is a text here, and no variable, so ${effect}`, `\${${token.text}}`];
      const fix = { title: `Write ${text}`, span: at.spanOf(token), text };
      at.report(token, { code: 'literal-text', message, advice: `${fix.title}.`, fix, when: 'always' });
    }
  };
  const tests = instruction === 'if' || instruction === 'unless' ? [root, ...testsIn(root)] : testsIn(root);
  report(tests.flatMap(testedNames), 'the condition never changes');
  if (instruction === 'each' || instruction === 'switch') report(nameIn(root), 'it is always the same');
  const paths = /^u?text$/.test(instruction) ? nameIn(root).filter(({ text }) => text.includes('.')) : [];
  report(paths, 'it is printed as it is written');
}

function nameIn(node: StandardNode): Token[] {
  return node.kind === 'token' && NAME.test(node.text) ? [node] : [];
}

function testsIn(node: StandardNode): StandardNode[] {
  if (node.kind === 'conditional') return [node.test, ...[node.test, node.ifTrue, node.ifFalse].flatMap(testsIn)];
  if (node.kind === 'binary') return [node.left, node.right].flatMap(testsIn);
  if (node.kind === 'message' || node.kind === 'fragment') return node.args.flatMap(testsIn);
  if (node.kind === 'link') return node.parameters.flatMap(({ value }) => (value ? testsIn(value) : []));
  return node.kind === 'default' ? [node.value, node.fallback].flatMap(testsIn) : [];
}

function testedNames(node: StandardNode): Token[] {
  if (node.kind === 'not') return testedNames(node.operand);
  if (node.kind !== 'binary') return nameIn(node).filter(({ text }) => !FALSE_WORDS.test(text));
  const sides = [node.left, node.right];
  if (node.operator === 'and' || node.operator === 'or') return sides.flatMap(testedNames);
  const isFixed = sides.every(({ kind }) => ['token', 'text', 'number', 'literal'].includes(kind));
  return isFixed ? sides.flatMap(nameIn).slice(0, 1) : [];
}

/** `path` has `*` for each computed part. */
export function judgeLink(path: string, base: Extent, parameters: readonly Typed[], at: Context): void {
  const slip = linkSlip(path, at.print(base), parameters.map(constantText), at);
  at.visit(at.occurrence('link', path, base), slip && { ...slip, when: 'always' });
}

function linkSlip(
  path: string,
  written: string,
  names: readonly (string | undefined)[],
  at: Context,
): Omit<Problem, 'when'> | undefined {
  const [expression, inner = ''] = /[$*]\{([^{}]*)\}/.exec(path) ?? [];
  if (expression && written.includes(expression)) {
    const name = /(\w+)\W*$/.exec(inner)?.[1] ?? 'value';
    const advice = `Write @{${written.replace(expression, () => `{${name}}`)}(${name}=${expression})}.`;
    return { code: 'literal-text', message: `${expression} is not worked out in the path of a link`, advice };
  }
  const holes = Array.from(path.matchAll(/\{\/?([\w.-]+)\}/g), (match) => match[1]!);
  const unfilled = holes.find((name) => !names.includes(name));
  const unused = names.filter((name): name is string => name !== undefined && !holes.includes(name));
  // A script may fill in a link that has no parameters, or fewer than it has places.
  const isFollowed = FOLLOWED_LINKS.test(instructionAt(at.place) ?? '');
  if (unfilled && !names.includes(undefined) && (isFollowed || unused.length > 0)) {
    const advice =
      unused.length === 1 ? `Did you mean "${unfilled}" for "${unused[0]}"?` : didYouMean(unfilled, unused);
    return { code: 'link-parameters', message: `The link has no value for {${unfilled}}`, advice };
  }
  const meant = nearestRoute(path, at.project.facts.routes);
  return meant
    ? { code: 'unknown-route', message: `No route answers ${path.replace(/[?#].*/s, '')}`, meant }
    : undefined;
}
