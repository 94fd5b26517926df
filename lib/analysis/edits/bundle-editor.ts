import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { MessageSyntaxError } from '../../i18n/syntax/message-syntax-error.js';
import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import type { BundleNode } from '../../messages/bundles/bundle-tree.js';
import { nodesOf } from '../../messages/bundles/entry-syntax.js';
import { isYaml } from '../../messages/bundles/find-bundle-files.js';
import { parseBundle, parseTree } from '../../messages/bundles/read-bundle.js';
import { MessageBundleError } from '../../messages/message-errors.js';
import { ifReadable } from '../../resources/reading/folders.js';
import { editOf, rangeOf, type Edit } from '../finding.js';
import { writtenKey } from '../messages/bundle-positions.js';
import type { MessageFile } from '../project/message-catalogue.js';
import { textOfFile, withEdits } from '../project/spelling.js';
import { UsageError } from '../usage-error.js';

/** Nested keys, and what their names are put after. */
interface Level {
  readonly prefix: string;
  readonly members: readonly BundleNode[];
}

const PLAIN_YAML = /^(?!(?:null|true|false|yes|no|on|off|y|n)$)[\p{L}_][\p{L}\p{N}_ ,.!?'-]*(?<! )$/iu;
const CONTROLS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\f': '\\f' };

/**
 * Changes the messages of a file, and none of its other characters. The result of each change is read again, and a
 * `UsageError` refuses one that would mean anything else.
 */
export class BundleEditor {
  private text: string;
  private readonly format: 'properties' | 'json' | 'yaml';
  private readonly lineEnd: string;

  constructor(private readonly file: MessageFile) {
    if (file.failure) throw new UsageError(`${file.shownPath} cannot be read: ${file.failure.message}`);
    this.text = file.text;
    this.format = isYaml(file.path) ? 'yaml' : /\.json$/i.test(file.path) ? 'json' : 'properties';
    this.lineEnd = /\r\n?|\n/.exec(file.text)?.[0] ?? '\n';
  }

  /** What turns the file into the result. Characters that are the same at either end are left out. */
  get edits(): Edit[] {
    const source = textOfFile(this.file.shownPath, this.file.text);
    const lettersOf = (text: string): string[] => text.match(/\r\n|[^]/gu) ?? [];
    const [before, after] = [lettersOf(source.text), lettersOf(this.text)];
    let [start, end] = [0, 0];
    while (start < before.length && before[start] === after[start]) start++;
    while (end < Math.min(before.length, after.length) - start && before.at(-1 - end) === after.at(-1 - end)) end++;
    const offsetOf = (count: number): number => before.slice(0, count).join('').length;
    const at = rangeOf({ source, offset: offsetOf(start), end: offsetOf(before.length - end) });
    return this.text === source.text ? [] : [editOf(at, after.slice(start, after.length - end).join(''))];
  }

  /** Edits of its text, which may change what its messages say. */
  apply(edits: readonly Edit[]): this {
    this.text = withEdits(this.text, edits);
    return this;
  }

  add(key: string, pattern: string): this {
    return this.checked(
      (messages) => messages.set(key, pattern),
      () => {
        if (this.format === 'properties') return this.append(key, pattern);
        const isPlain = this.format === 'yaml' && PLAIN_YAML.test(pattern);
        this.insert(key, `: ${isPlain ? pattern : JSON.stringify(pattern)}`, '');
      },
    );
  }

  /** The forms of a plural and the items of a list go with it. */
  rename(key: string, newKey: string): this {
    const isMoved = (entry: BundleEntry): boolean => entry.key === key || entry.partOf === key;
    const moved = this.entries.filter(isMoved);
    return this.checked(
      (messages) => {
        for (const entry of moved) messages.delete(entry.key);
        for (const entry of moved) messages.set(newKey + entry.key.slice(key.length), entry.pattern);
      },
      () => {
        for (let left = moved.filter((entry) => entry.key === key).length; left > 0; left--)
          this.renameFirst(key, newKey);
      },
    );
  }

  /** The pattern that prints a text as it is. */
  patternFor(text: string): string {
    const prints = (pattern: string): boolean => {
      try {
        const nodes = nodesOf({ key: '', file: '', pattern, syntax: this.file.reading?.syntax });
        return nodes.every((node) => typeof node === 'string') && nodes.join('') === text;
      } catch (error) {
        if (error instanceof MessageSyntaxError) return false;
        throw error;
      }
    };
    const quoted = text.replaceAll("'", "''").replace(/[{}]+/g, "'$&'");
    const pattern = [text, quoted, text.replace(/[{}]/g, '$&$&')].find(prints);
    if (pattern === undefined) throw new UsageError(`No message of ${this.file.shownPath} can print "${text}"`);
    return pattern;
  }

  private get entries(): BundleEntry[] {
    return parseBundle(this.text, this.file);
  }

  private checked(expect: (messages: Map<string, string>) => void, change: () => void): this {
    const read = () => new Map(this.entries.map(({ key, pattern }) => [key, pattern]));
    const expected = read();
    expect(expected);
    try {
      change();
      const found = read();
      if (found.size === expected.size && [...found].every(([key, pattern]) => expected.get(key) === pattern))
        return this;
    } catch (error) {
      if (!(error instanceof MessageBundleError)) throw error;
    }
    throw new UsageError(`${this.file.shownPath} is written so that this would change other messages too`);
  }

  private append(key: string, pattern: string): void {
    const { text, lineEnd } = this;
    const separator = /^\s*[\w.-]+( ?[=:] ?)/m.exec(text)?.[1] ?? '=';
    const line = this.spelt(key, '') + separator + this.escaped(pattern.replace(/^ |\\/g, '\\$&'));
    // After a backslash, the next line would go on with the last message.
    const gap = /(?<!\\)(?:\\\\)*\\(?:\r\n?|\n)?$/.test(text) ? lineEnd : '';
    this.text += text === '' || /[\r\n]$/.test(text) ? gap + line + lineEnd : lineEnd + gap + line;
  }

  private renameFirst(key: string, newKey: string): void {
    const path = this.pathTo(key);
    const { node, level } = path.at(-1)!;
    const start = this.offsetOf(node);
    const written = writtenKey(this.text.slice(start).split(/[\r\n]/, 1)[0]!, this.file.path);
    if (this.format === 'properties' || this.levelFor(newKey).prefix === level.prefix)
      return this.splice(start, start + written.length, this.spelt(newKey.slice(level.prefix.length), written));
    this.insert(newKey, this.text.slice(start + written.length, this.endWithComment(node)), this.indentOf(node));
    // An object that holds nothing else goes too.
    const now = this.pathTo(key);
    this.remove(
      now[
        Math.max(
          0,
          now.findLastIndex((step) => step.level.members.length > 1),
        )
      ]!,
    );
  }

  /** `value` starts with its colon, and its later lines with `indent`. */
  private insert(key: string, value: string, indent: string): void {
    const { text, lineEnd, format } = this;
    const { prefix, members } = this.levelFor(key);
    const last = members.at(-1);
    const own = last ? this.indentOf(last) : format === 'json' ? '  ' : '';
    const member = this.spelt(key.slice(prefix.length), '') + value.replaceAll(`\n${indent}`, `\n${own}`);
    if (!last && format === 'json') {
      const close = text.lastIndexOf('}');
      const body = lineEnd + own + member + lineEnd;
      return close < 0
        ? this.splice(text.length, text.length, `{${body}}${lineEnd}`)
        : this.splice(text.slice(0, close).trimEnd().length, close, body);
    }
    if (!last) return this.splice(text.length, text.length, (/[^\r\n]$/.test(text) ? lineEnd : '') + member + lineEnd);
    const end = this.endOf(last);
    const rest = /^[^\r\n]*/.exec(text.slice(end))![0];
    if (format === 'yaml') return this.splice(end + rest.length, end + rest.length, lineEnd + own + member);
    if (!/^\s*,?\s*(?:\/\/.*)?$/.test(rest)) return this.splice(end, end, `, ${member}`);
    const hasComma = /^\s*,/.test(rest);
    this.splice(end, end + rest.length, `${hasComma ? '' : ','}${rest}${lineEnd}${own}${member}${hasComma ? ',' : ''}`);
  }

  private remove({ node, level }: { node: BundleNode; level: Level }): void {
    const { text } = this;
    const [start, end] = [this.offsetOf(node), this.endWithComment(node)];
    const [after = '', comma, lineEnd] = /^[ \t]*(,[ \t]*)?(\r\n?|\n|$)?/.exec(text.slice(end))!;
    const lineStart = start - node.column! + 1;
    const isAlone = lineEnd !== undefined && text.slice(lineStart, start).trim() === '';
    const previous = this.format === 'json' && !comma ? level.members[level.members.indexOf(node) - 1] : undefined;
    const previousEnd = previous && this.endOf(previous);
    this.splice(isAlone ? lineStart : start, end + after.length - (isAlone ? 0 : (lineEnd?.length ?? 0)), '');
    if (previousEnd)
      this.text = this.text.slice(0, previousEnd) + this.text.slice(previousEnd).replace(/^(\s*),/, '$1');
  }

  /** The deepest object that a key belongs into. */
  private levelFor(key: string): Level {
    let level: Level = { prefix: this.file.keyPrefix, members: parseTree(this.text, this.file) };
    if (!key.startsWith(level.prefix))
      throw new UsageError(`Each key of ${this.file.shownPath} starts with "${level.prefix}"`);
    for (;;) {
      const { prefix, members } = level;
      const objects = members.filter(({ value }) => Array.isArray(value));
      if (objects.some(({ name }) => prefix + name === key))
        throw new UsageError(`${this.file.shownPath} has other keys below "${key}"`);
      const inner = objects.findLast(
        ({ name, value, isList }) => !isList && value!.length > 0 && key.startsWith(`${prefix}${name}.`),
      );
      if (!inner) return level;
      level = { prefix: `${prefix}${inner.name}.`, members: inner.value as BundleNode[] };
    }
  }

  /** The nodes that lead to the first definition of a key. */
  private pathTo(
    key: string,
    level: Level = { prefix: this.file.keyPrefix, members: parseTree(this.text, this.file) },
  ): { node: BundleNode; level: Level }[] {
    for (const node of level.members) {
      const own = level.prefix + node.name;
      if (own === key) return [{ node, level }];
      const inner =
        Array.isArray(node.value) && key.startsWith(`${own}.`)
          ? this.pathTo(key, { prefix: `${own}.`, members: node.value })
          : [];
      if (inner.length > 0) return [{ node, level }, ...inner];
    }
    return [];
  }

  /** A name, in the quotes of the one that it replaces if that has any. */
  private spelt(name: string, replaced: string): string {
    if (this.format === 'properties') return this.escaped(name.replace(/^[#!]|[\\ =:]/g, '\\$&'));
    if (replaced.startsWith("'")) return `'${name.replaceAll("'", "''")}'`;
    return this.format === 'yaml' && !replaced.startsWith('"') && PLAIN_YAML.test(name) ? name : JSON.stringify(name);
  }

  /** A file that is not UTF-8, or that has kept to Java's escapes, gets those. */
  private escaped(text: string): string {
    const { path, encoding = 'utf8', text: whole } = this.file;
    const bytes = ifReadable(() => readFileSync(path)) ?? Buffer.alloc(0);
    const keepsToEscapes = /\\u[\da-f]{4}/i.test(whole) && !/\P{ASCII}/u.test(whole);
    const isWide = isUtf8(bytes) && /^utf-?8$/i.test(encoding) && !keepsToEscapes;
    const unicode = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return text.replace(/[^ -~]/g, (letter) => CONTROLS[letter] ?? (isWide ? letter : unicode(letter)));
  }

  private offsetOf({ line = 1, column = 1 }: Pick<BundleNode, 'line' | 'column'>): number {
    return textOfFile('', this.text).offsetOf(line, column);
  }

  private endOf({ end, value }: BundleNode): number {
    const last = this.format === 'yaml' && Array.isArray(value) ? (value.at(-1) as BundleNode | undefined) : undefined;
    const own = this.text.slice(0, this.offsetOf(end!)).trimEnd().length;
    // A block of YAML takes in the comments after it.
    return last && !/[\]}]/.test(this.text.charAt(own - 1)) ? this.endOf(last) : own;
  }

  private endWithComment(node: BundleNode): number {
    const end = this.endOf(node);
    return end + (this.format === 'yaml' ? /^(?:[ \t]+#.*)?/.exec(this.text.slice(end))![0].length : 0);
  }

  private indentOf(node: BundleNode): string {
    return /^[ \t]*/.exec(this.text.slice(this.offsetOf({ line: node.line! })))![0];
  }

  private splice(start: number, end: number, text: string): void {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
  }
}
