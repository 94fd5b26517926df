import { basename } from 'node:path';
import { instructionAt, textOf, type Element } from '../../engine/parse/nodes.js';
import { isMarkupMode } from '../../engine/parse/template.js';
import { decodeValue } from '../../engine/parse/written-value.js';
import { stemOf } from '../../resources/resource-names.js';
import type { ProjectCheck } from '../check-project.js';
import { editOf, rangeOf, type Edit, type Finding, type Position } from '../finding.js';
import { cursorAt, expressionStart, inFile, usesDataPrefix, type Cursor } from '../look-ups/markup.js';
import { mentionsAt } from '../look-ups/references.js';
import { filesServing } from '../messages/translations.js';
import { entryOf, type MessageFile } from '../project/message-catalogue.js';
import { isCode } from '../project/source-files.js';
import { textOfFile } from '../project/spelling.js';
import { IDLE } from '../templates/app-compiler.js';
import { UsageError } from '../usage-error.js';
import { BundleEditor } from './bundle-editor.js';
import type { Change } from './rename.js';

export interface Action extends Change {
  readonly title: string;
  readonly isPreferred?: boolean;
}

const WORDS_IN_KEY = 4;
const GIVES_BODY = /^(?:u?text|insert|replace|include(?:-route)?|errors|field|authentication|(?:shiro:)?principal)$/;

/** What can be done about a finding, the likeliest first. */
export async function actionsFor(finding: Finding, check: ProjectCheck): Promise<Action[]> {
  const cursor = await cursorAt(check, finding);
  const [key] =
    finding.code === 'undefined-key' && check.templateAt(finding.file) ? await mentionsAt([check], finding) : [];
  const added =
    key?.kind === 'key' && key.isWritten
      ? addMessage(key.name, (cursor && placeholderAt(cursor)) || key.name, check)
      : [];
  const silence = silenceOf(finding, cursor, check);
  return [
    ...(finding.fixes ?? []).map((fix) => ({ ...fix, isPreferred: true })),
    ...added,
    ...(silence ? [{ title: `Silence this ${finding.code}`, edits: [silence] }] : []),
  ];
}

/** Moves the text of the element at a position into the base bundle. It stays as the element's placeholder. */
export async function extractionsAt(position: Position, check: ProjectCheck): Promise<Action[]> {
  const { element, template } = (await cursorAt(check, position)) ?? {};
  if (!element || !template || !isMarkupMode(template.mode) || /^(?:script|style)$/.test(element.key)) return [];
  const { typed } = check;
  const isReplaced =
    typed.hasForeignDialect(element) ||
    typed.stepsFor(element).some(({ name, processor }) => processor === IDLE || GIVES_BODY.test(name));
  const text = element.children.every(({ kind }) => kind === 'text') ? bodyOf(element, true) : '';
  if (isReplaced || !/\p{L}/u.test(text) || /\[[[(]/.test(text)) return [];
  const files = check.catalogue.families.flatMap((family) => family.files);
  const words = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}|['’]/gu, '')
    .match(/[a-z\d]+/g) ?? ['text'];
  const [first, ...rest] = words.slice(0, WORDS_IN_KEY);
  const stem = stemOf(check.templateAt(position.file)!.names[0]!).replace(/[^\w]+/g, '.');
  const wanted = `${stem}.${first}${rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')}`;
  const unused = (key: string, count = 1): string => {
    const numbered = count > 1 ? key + count : key;
    return files.some((file) => entryOf(numbered, file)) ? unused(key, count + 1) : numbered;
  };
  const keys = new Set(
    [wanted, ...baseFiles(check).map(({ keyPrefix }) => keyPrefix + wanted)].map((key) => unused(key)),
  );
  const [added] = [...keys].flatMap((key) => addMessage(key, text, check).map((action) => ({ ...action, key })));
  const use = (name: string): Edit => {
    const last = element.attributes.findLast(({ source }) => source === element.source);
    const end = last?.end ?? element.offset + 1 + element.name.length;
    const { endLine, endColumn } = rangeOf({ source: element.source, offset: element.offset, end });
    return editOf(
      { file: position.file, line: endLine, column: endColumn },
      ` ${usesDataPrefix(template) ? 'data-th-' : 'th:'}text="#{${name}}"`,
    );
  };
  const known = baseFiles(check).flatMap(({ byKey }) =>
    [...byKey.values()].filter(({ pattern, partOf }) => pattern === text && !partOf),
  );
  return [
    ...known.map((entry) => ({ title: `Use the message "${entry.key}"`, edits: [use(entry.key)] })),
    ...(added
      ? [
          {
            title: `Move the text to the message "${added.key}"`,
            creates: added.creates,
            edits: [use(added.key), ...added.edits],
          },
        ]
      : []),
  ];
}

/** None if no bundle can take the key. */
function addMessage(key: string, text: string, check: ProjectCheck): Action[] {
  const { project, catalogue } = check;
  const isFirst = catalogue.families[0]!.files.length === 0 && project.newBundle !== undefined;
  const path = project.newBundle ?? '';
  const made: MessageFile = {
    path,
    shownPath: project.files.shown(path),
    locale: undefined,
    keyPrefix: '',
    text: '',
    entries: [],
    byKey: new Map(),
  };
  for (const file of isFirst ? [made] : baseFiles(check).filter(({ keyPrefix }) => key.startsWith(keyPrefix))) {
    try {
      const editor = new BundleEditor(file);
      const own = file.aliasPrefix && key.startsWith(file.aliasPrefix) ? key.slice(file.aliasPrefix.length) : key;
      const { edits } = editor.add(own, editor.patternFor(text));
      return [
        { title: `Add "${key}" to ${basename(file.path)}`, edits, creates: isFirst ? file.shownPath : undefined },
      ];
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
    }
  }
  return [];
}

/** Those that the default language reads, the one that serves most languages first. */
function baseFiles({ catalogue, project }: ProjectCheck): MessageFile[] {
  const files = filesServing(catalogue.families[0]!, project.defaultLocale);
  return files.toSorted((one, other) => Number(one.locale !== undefined) - Number(other.locale !== undefined));
}

/** What the prototype shows in the place of the attribute that the cursor is in. */
function placeholderAt({ element, attribute }: Cursor): string {
  const name = attribute && instructionAt(attribute);
  if (!element || !name) return '';
  if (name === 'text' || name === 'utext') return bodyOf(element, name === 'text');
  return decodeValue(element.attributes.find(({ key }) => key === name)?.value ?? '', element.source.mode);
}

function keepsSpaces({ key }: Element): boolean {
  return key === 'pre' || key === 'textarea';
}

function bodyOf(element: Element, isText: boolean): string {
  const { children, source } = element;
  const written = children.map(textOf).join('');
  const text = keepsSpaces(element) ? written : written.replace(/[ \t\r\n]+/g, ' ').trim();
  return isText ? decodeValue(text.replace(/<\/?\w[^<>]*>/g, ''), source.mode) : text;
}

/** The comment goes on a line of its own before a tag that starts its line, and else on the line of the finding. */
function silenceOf(
  { file, line, code }: Finding,
  cursor: Cursor | undefined,
  { project }: ProjectCheck,
): Edit | undefined {
  const source = cursor?.text ?? textOfFile(file, project.files.text(file));
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? '\n';
  const words = `thymelike-ignore ${code}`;
  const before = (offset: number, comment: string): Edit => {
    const at = { file, ...source.lineAndColumn(offset) };
    const start = source.text.slice(offset - at.column + 1, offset);
    const around = cursor?.element ? [...cursor.template.ancestorsOf(cursor.element), cursor.element] : [];
    if (start.trim() === '') return editOf(at, around.some(keepsSpaces) ? comment : comment + lineEnd + start);
    return editOf(at, at.line === line ? comment : lineEnd + comment);
  };
  const lineStart = source.offsetOf(line, 1);
  const first = lineStart + /^[ \t]*/.exec(source.text.slice(lineStart))![0].length;
  if (!cursor) {
    if (isCode(file) || /\.json$/i.test(file)) return before(first, `// ${words}`);
    return /\.(?:properties|ya?ml)$/i.test(file) && code !== 'misnamed-bundle'
      ? before(first, `# ${words}`)
      : undefined;
  }
  if (!isMarkupMode(cursor.template.mode))
    return editOf({ file, ...source.lineAndColumn(first) }, `/*[- ${words} -]*/`);
  const inlined = cursor.attribute ? undefined : expressionStart(cursor);
  const offset = cursor.attribute
    ? inFile(cursor.element!).offset
    : inlined === undefined || inlined - 2 < lineStart
      ? first
      : inlined - 2;
  return before(offset, `<!--/* ${words} */-->`);
}
