import { PLURAL_CATEGORIES } from '../../i18n/syntax/plural-rules.js';
import { MessageBundleError } from '../message-errors.js';
import type { BundleEntry, EntryGroup, ListItem, MessageSyntax } from './bundle-entry.js';

export const DEEPEST_NESTING = 100;

/** A key with its text, or with the keys below it, in whichever format it was written. */
export interface BundleNode {
  readonly name: string;
  /** Null is no translation. */
  readonly value: string | null | readonly BundleNode[];
  readonly isList?: boolean;
  readonly line?: number;
  readonly column?: number;
  /** Just after its value. */
  readonly end?: { readonly line: number; readonly column: number };
}

/** What a resolver's options say about the meaning of its bundles. */
export interface BundleReading {
  readonly syntax?: MessageSyntax;
  readonly emptyAsMissing?: boolean;
}

/** The tree of nested objects, arrays and Maps. */
export function treeOf(messages: object, file: string, path: readonly string[] = []): BundleNode[] {
  return Array.from(messages instanceof Map ? messages : Object.entries(messages), ([name, value]) => {
    const own = [...path, String(name)];
    if (value == null) return { name, value: null };
    if (['string', 'number', 'boolean'].includes(typeof value)) return { name, value: String(value) };
    if (typeof value !== 'object' || path.length >= DEEPEST_NESTING) {
      throw new MessageBundleError('A message must be text', { file, key: own.join('.') });
    }
    return { name, value: treeOf(value, file, own), isList: Array.isArray(value) };
  });
}

/** The entries of a tree, under dotted keys. An item of a list has its index as its name. */
export function flatten(
  tree: readonly BundleNode[],
  file: string,
  reading: BundleReading = {},
  prefix = '',
): BundleEntry[] {
  const { syntax, emptyAsMissing } = reading;
  const entries: BundleEntry[] = [];
  const visit = (node: BundleNode, before: string, partOf: string | undefined): ListItem | undefined => {
    const { name, value, line, column } = node;
    if (value === null || (value === '' && emptyAsMissing)) return undefined;
    const entry = { key: before + name, file, line, column, syntax, partOf };
    if (typeof value === 'string') return add({ ...entry, pattern: value });
    const isGroup = syntax !== undefined && (node.isList === true || value.every(isPluralForm));
    const members = new Map<string, ListItem>();
    for (const child of value) {
      const member = visit(child, `${entry.key}.`, partOf ?? (isGroup ? entry.key : undefined));
      if (member) members.set(child.name, member);
    }
    // nestjs-i18n takes any object that has one plural form for a plural.
    const mayBeGroup = isGroup || syntax === 'nestjs-i18n';
    const group = mayBeGroup ? (node.isList ? listOf(value, members) : pluralOf(value, members)) : undefined;
    if (!group) return node.isList ? undefined : members;
    const whole = add({ ...entry, pattern: `(${group.kind})`, group });
    return isGroup ? whole : members;
  };
  const add = (entry: BundleEntry): BundleEntry => entries[entries.push(entry) - 1]!;
  for (const node of tree) visit(node, prefix, undefined);
  return entries;
}

function isPluralForm({ name, value }: BundleNode): boolean {
  return (value === null || typeof value === 'string') && (PLURAL_CATEGORIES as readonly string[]).includes(name);
}

/** A list with a gap is not translated, since a shorter one would pass for the whole. */
function listOf(nodes: readonly BundleNode[], members: Map<string, ListItem>): EntryGroup | undefined {
  return members.size === nodes.length ? { kind: 'list', items: [...members.values()] } : undefined;
}

function pluralOf(nodes: readonly BundleNode[], members: Map<string, ListItem>): EntryGroup | undefined {
  const names = nodes.filter(isPluralForm).map(({ name }) => name);
  const forms = new Map<string, BundleEntry>();
  for (const category of PLURAL_CATEGORIES) {
    const form = names.includes(category) ? (members.get(category) as BundleEntry | undefined) : undefined;
    if (form?.pattern) forms.set(category, form);
  }
  return forms.size > 0 && forms.has('other') === names.includes('other') ? { kind: 'plural', forms } : undefined;
}
