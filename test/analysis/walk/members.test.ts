import { expect, it } from 'vitest';
import { Members } from '../../../lib/analysis/shapes/members.js';
import {
  ABSENT,
  listOf,
  literalShape,
  mapOf,
  nameOf,
  NULL,
  NUMBER,
  TEXT,
  UNKNOWN,
  type Type,
} from '../../../lib/analysis/shapes/shape.js';
import { TypeReader } from '../../../lib/analysis/shapes/type-reader.js';
import { factsWith, typeNamed } from './typed-templates.js';

const facts = factsWith([]);
const reader = new TypeReader(facts);
const sizes = reader.read(facts.types.get('Size')!);
const members = new Members(sizes);
const [label, fee] = ['Label', 'Decimal128'].map((name) => reader.read(typeNamed(name)));
const [texts, maybeText] = [[listOf(TEXT)], [...TEXT, ...NULL]];

const call = ([shape]: Type, name: string, ...args: Type[]) => members.call(shape!, name, args)!;
const read = ([shape]: Type, name: string) => members.property(shape!, name)!;
const helper = (name: string) => members.helper(name);
const type = (name: string) => members.builtInType(name);
const parts = read(label, 'parts').type;

it.each([
  ['true', call(helper('strings'), 'isEmpty', NULL)],
  ['boolean', call(helper('strings'), 'isEmpty', maybeText)],
  ['false', call(type('StringUtils'), 'isNotBlank', ABSENT)],
  ['boolean', call(type('Objects'), 'isNull', UNKNOWN)],
  ['string | null', call(helper('strings'), 'trim', maybeText)],
  ['string', call(helper('strings'), 'trim', UNKNOWN)],
  ['Set<number>', call(helper('strings'), 'setLength', texts)],
  ['string | number', call(helper('objects'), 'nullSafe', maybeText, NUMBER)],
  ['string', call(helper('objects'), 'nullSafe', TEXT, NULL)],
  ['string[]', call(helper('lists'), 'toList', [listOf(TEXT, 'set')])],
  ['string', call(helper('numbers'), 'formatDecimal', fee, NUMBER, NUMBER)],
  ['DetailedError[]', call(helper('fields'), 'detailedErrors')],
  ['string', read(helper('request'), 'requestURI')],
  ['unknown', read(helper('authentication'), 'tenant')],
  ['boolean', call(members.ruleRoot(), 'isAnonymous')],
  ['number | null', call([mapOf(TEXT, NUMBER)], 'get', TEXT)],
  ['number', call(NULL, 'orElse', NUMBER)],
  ['number', read(type('Math'), 'PI')],
  ['string[]', members.construct('ArrayList', [texts])],
  ['string', read(label, 'name')],
])('gives %s in case %#', (expected, answer) => {
  expect([nameOf(answer.type), answer.complaint]).toEqual([expected, undefined]);
});

it.each([
  [0, call(type('Math'), 'round', texts)],
  [0, call(helper('lists'), 'isEmpty', label)],
  [0, call(helper('aggregates'), 'sum', [listOf(fee)])],
  [2, call(helper('numbers'), 'formatInteger', NUMBER, NUMBER, [literalShape('DOT')])],
  [1, call(label, 'repeat', NUMBER, NUMBER)],
  [undefined, call(helper('strings'), 'trim')],
  [undefined, members.construct('Math', [])],
])('blames argument %s in case %#', (argument, answer) => {
  expect([answer.argument, typeof answer.complaint]).toEqual([argument, 'string']);
});

it('hands on the very null that it got, and lists the arguments that refuse one', () => {
  const answer = call(helper('strings'), 'abbreviate', [...TEXT, ...ABSENT], NUMBER);
  expect(answer.type).toContain(ABSENT[0]);
  expect(answer.refusesNull).toEqual([1]);
});

it('leaves a function that the engine does not call a function', () => {
  const answers = [read(label, 'shout'), read(label, 'repeat'), read(parts, 'text')];
  expect(answers.map((answer) => answer.type[0]!.kind)).toEqual(['function', 'function', 'function']);
});

it('marks what a plain object answers as a map', () => {
  expect([read(parts, 'empty').describesMap, read(parts, 'size').describesMap]).toEqual([true, undefined]);
});

it("gives a listed enum Java's methods", () => {
  expect(nameOf(call(sizes, 'valueOf', TEXT).type)).toBe("'SMALL' | 'LARGE'");
  expect(call(sizes, 'values').type[0]!.kind).toBe('list');
});

it("describes built-in members and the project's own", () => {
  expect(members.describe(texts[0]!, 'empty')).toEqual({
    signatures: [{ text: 'isEmpty(): boolean', parameters: [] }],
    description: 'Whether it has no items.',
    declarations: [],
  });
  expect(members.describe(label[0]!, 'repeat')?.signatures).toEqual([
    { text: 'repeat(times: number, separator?: string): string', parameters: ['times: number', 'separator?: string'] },
  ]);
  const name = members.describe(label[0]!, 'name')!;
  expect([name.description, name.declarations.length]).toEqual(['The name on the pot.', 1]);
  expect(members.describe(label[0]!, 'colour')).toBeUndefined();
});
