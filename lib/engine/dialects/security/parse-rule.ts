import { shorten, TemplateError } from '../../../errors.js';
import { didYouMean } from '../../../options/did-you-mean.js';
import { resolveLimits } from '../../limits.js';
import type { SpringNode } from '../../parse/expressions/ast.js';
import { holeAt } from '../../parse/expressions/preprocessing.js';
import { parseStandard } from '../../parse/expressions/standard-parser.js';
import { RuleRoot } from './rule-root.js';

const MEMBERS = new Map(Object.entries(Object.getOwnPropertyDescriptors(RuleRoot.prototype)));
MEMBERS.delete('constructor');

/** Any other `#name` by itself would be null if it is misspelt, and `!#name` would then hold. */
const BARE_HELPERS = /^(?:this|root|vars|ctx|locale|authentication|request|httpServletRequest|session|httpSession)$/;

export function ruleMistake(reason: string): TemplateError {
  return new TemplateError(reason, { diagnosis: { kind: 'security-rule' } });
}

/** A rule as an expression on its root. It may be written with or without `${…}` around it. */
export function ruleSource(rule: string): string {
  return `*{ ${rule.trim().replace(/^\$\{(.*)\}$/s, '$1')} }`;
}

/** Parses a rule, and refuses a name that its root lacks: elsewhere that is null, which `not` turns into true. */
export function parseRule(rule: string): SpringNode {
  if (!rule.trim()) throw ruleMistake('The security rule is empty');
  const node = parseStandard(ruleSource(rule).replace(/__.*?__/gs, holeAt(0)), resolveLimits());
  if (node.kind !== 'variable') throw ruleMistake(`"${shorten(rule)}" is not one security rule`);
  checkNames(node.body);
  return node.body;
}

/** Whether the rule reads something of the user that the anonymous principal, which is a text, does not have. */
export function readsUser(part: unknown): boolean {
  if (typeof part !== 'object' || part === null) return false;
  const { target, name } = part as { target?: { name?: string }; name?: string };
  const isOfPrincipal = /^(?:getP|p)rincipal$/.test(target?.name ?? '');
  return (isOfPrincipal && name !== 'equals' && name !== 'toString') || Object.values(part).some(readsUser);
}

function checkNames(part: unknown): void {
  if (typeof part !== 'object' || part === null) return;
  const node = part as SpringNode;
  if (node.kind === 'helper' && !BARE_HELPERS.test(node.name)) {
    throw ruleMistake(`There is no #${node.name} in a security rule. A variable is #vars.${node.name}`);
  }
  if ((node.kind === 'property' || node.kind === 'call') && !node.target) checkMember(node);
  for (const [key, inner] of Object.entries(node)) {
    const { kind, target } = Object(inner) as { kind?: string; target?: unknown };
    // The names in a selection are its item's, a bare word in an index is a key, and a helper's use is checked later.
    const isOwn = key === 'body' || (key === 'index' && kind === 'property' && !target);
    if (!isOwn && !(key === 'target' && kind === 'helper' && 'safe' in node && !node.safe)) checkNames(inner);
  }
}

function checkMember(node: Extract<SpringNode, { kind: 'property' | 'call' }>): void {
  const name = node.name.replace(/^get([AP])/, (_, letter: string) => letter.toLowerCase());
  const member = MEMBERS.get(name);
  if (!member) {
    const hint = didYouMean(name, MEMBERS.keys()) ?? (node.kind === 'property' ? `A variable is #vars.${name}` : '');
    throw ruleMistake(`A security rule has no "${node.name}". ${hint}`.trim());
  }
  const count = node.kind === 'call' ? node.args.length : 0;
  const wanted = member.get ? 'no arguments' : (member.value as () => boolean).length ? 'one argument' : 'arguments';
  const fits = { 'no arguments': count === 0, 'one argument': count === 1, arguments: count > 0 }[wanted];
  if (!fits) throw ruleMistake(`${name}() in a security rule takes ${wanted}`);
}
