import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BindingResult } from '../../lib/engine/binding/binding-result.js';
import type { Declaration, Entry } from '../../lib/engine/catalogue/declarations.js';
import { catalogue } from '../../lib/engine/catalogue/index.js';
import {
  allowsNull,
  isVariable,
  parameterAt,
  TYPE_WORDS,
  type Overload,
  type Parameter,
  type TypeTerm,
  type TypeUnion,
} from '../../lib/engine/catalogue/signature.js';
import { RuleRoot } from '../../lib/engine/dialects/security/rule-root.js';
import { Visitor } from '../../lib/engine/runtime/visitor.js';
import { TemplateEngine } from '../../lib/engine/template-engine.js';
import { callMethod, readProperty } from '../../lib/engine/values/index.js';
import { isNumeric } from '../../lib/engine/values/numbers/numeric.js';
import { findType } from '../../lib/engine/values/types/find-type.js';
import { construct } from '../../lib/engine/values/types/java-type.js';
import { Locale } from '../../lib/i18n/locale.js';
import { StandardMessageResolver } from '../../lib/messages/index.js';
import { MemoryTemplateResolver } from '../../lib/resources/index.js';

const SEED = 20_240_309;
const TRIES = 150;
const ACCESS = { trusted: true, maxLength: 100_000 };
const { attributes, elements, helpers, values, types, choices, rule } = catalogue();
const authentication = { name: 'ann', authorities: ['ROLE_A'], hasPermission: () => true };

/** What templates give for these expressions, in a request with a form that has an error. */
const SOURCES = {
  ...Object.fromEntries([...helpers.keys()].map((name) => [`#${name}`, `#${name}`])),
  Calendar: '#calendars.createNow()',
  Year: 'T(Year).now()',
  DateTimeFormatter: 'T(DateTimeFormatter).ISO_DATE',
  ChronoUnit: 'T(ChronoUnit).DAYS',
  Entry: 'entry',
  IterationStatus: 'itemStat',
  Class: "'a'.getClass()",
  CsrfToken: '_csrf',
  DetailedError: '#fields.detailedErrors()[0]',
  PageInLocale: '#url.locales[0]',
  Cookie: '#request.cookies[0]',
  Authority: '#authentication.authorities[0]',
  TemplateData: '#execInfo.templateStack[0]',
};

async function engineObjects(): Promise<Map<string, unknown>> {
  const kept: unknown[] = [];
  const all = Object.values(SOURCES).map((source) => `[[\${kept.add(${source})}]]`);
  const main = `<form th:object="\${form}"><p th:each="entry : \${ {a: 'a'} }"><b th:each="item : 'a'">${all.join('')}</b></p></form>`;
  const errors = new BindingResult('form');
  errors.rejectValue('a', 'wrong', { defaultMessage: 'Wrong' });
  await new TemplateEngine({
    templateResolvers: [new MemoryTemplateResolver({ templates: { main } })],
    messageResolvers: [new StandardMessageResolver({ defaultMessages: { a: 'A' } })],
  }).process(
    'main',
    { kept, form: { a: '' } },
    {
      authentication,
      bindingResults: [errors],
      web: {
        method: 'GET',
        origin: 'https://shop.example',
        path: '/a',
        query: 'a=1',
        param: { a: '1' },
        locales: [Locale.of('de')],
        urlInLocale: () => '/de',
        header: () => 'a=1',
        csrf: () => ({ name: '_csrf', value: 't' }),
      },
    },
  );
  return new Map(Object.keys(SOURCES).map((name, at) => [name, kept[at]]));
}

const objects = await engineObjects();
const TEXTS = [
  'a',
  '12',
  'UTC',
  'EUR',
  'de',
  'yyyy',
  'String',
  'permitAll',
  '2024-03-09',
  '2024-03-09T10:20',
  '2024-03-09T10:20Z',
  '10:20',
  '2024-03',
];
const some = (...choice: unknown[]) => fc.constantFrom(...choice);

/** Each type variable stands for a text. */
function arbitrary(type: TypeUnion): fc.Arbitrary<unknown> {
  return fc.oneof(
    ...type
      .filter(({ name }) => name !== 'null')
      .map((term): fc.Arbitrary<unknown> => {
        const { name, args } = term;
        const items = () => fc.array(args[0] ? arbitrary(args[0]) : some(...TEXTS), { minLength: 1, maxLength: 3 });
        if (name === 'text' || name === 'any' || isVariable(term)) return some(...TEXTS);
        if (name === 'number' || name === 'numeric') return some(0, 1, 1, 2, 3, 10, 2.5);
        if (name === 'boolean') return fc.boolean();
        if (name === 'date') return some(new Date(0), '2024-03-09T10:20');
        if (name === 'list' || name === 'items') return items();
        if (name === 'map') return some({ a: 'a' }, new Map([['a', 'a']]));
        if (name === 'Locale') return some(Locale.of('de'));
        if (name === 'Collator') return some(new Intl.Collator('de'));
        return name.startsWith("'") ? some(name.slice(1, -1)) : some(...(choices.get(name) ?? [objects.get(name)]));
      }),
  );
}

function isOf(type: TypeUnion, value: unknown, target: unknown): boolean {
  return type.some((term: TypeTerm) => {
    const { name, args } = term;
    const all = (items: Iterable<unknown>, of = args[0]!) => [...items].every((item) => isOf(of, item, target));
    if (name === 'unknown') return true;
    if (name === 'this') return value === target;
    if (name === 'text' || isVariable(term)) return typeof value === 'string';
    if (name === 'number') return isNumeric(value);
    if (name === 'boolean') return typeof value === 'boolean';
    if (name === 'date' || name === 'Calendar') return value instanceof Date;
    if (name === 'list') return Array.isArray(value) && all(value);
    if (name === 'set') return value instanceof Set && all(value);
    if (name === 'map') return value instanceof Map && all(value.values(), args[1]);
    if (choices.has(name)) return choices.get(name)!.includes(value as string);
    if (!values.has(name)) return JSON.stringify(value)?.replaceAll('"', "'") === name;
    const has = ([member, { declaration }]: [string, { declaration: Declaration }]) =>
      declaration.isMethod || member in (value as object);
    return typeof value === 'object' && value !== null && [...values.get(name)!.members].every(has);
  });
}

function attempt(run: () => unknown): { value: unknown } | undefined {
  try {
    return { value: run() };
  } catch {
    return undefined;
  }
}

/** What the engine does otherwise than the overload says. Some arguments of the right type are refused by value. */
function disagreements(overload: Overload, make: () => unknown, use: (target: unknown, args: unknown[]) => unknown) {
  const found = new Set<string>();
  const counts = Array.from(
    { length: Math.min(overload.most, overload.parameters.length + 1) + 1 },
    (_, count) => count,
  ).slice(overload.required);
  const lists = fc.oneof(
    ...counts.map((length) =>
      fc.tuple(...Array.from({ length }, (_, at) => arbitrary(parameterAt(overload, at).type))),
    ),
  );
  const nullOutcomes = new Map<Parameter, Set<boolean>>();
  let worked = 0;
  for (const args of fc.sample(lists, { seed: SEED, numRuns: overload.most === 0 ? 1 : TRIES, unbiased: true })) {
    const target = make();
    const result = attempt(() => use(target, args));
    if (!result) continue;
    if (!isOf(overload.result, result.value, target)) found.add(`gives ${String(result.value)}`);
    for (const at of args.keys()) {
      const forNull = attempt(() => use(make(), args.with(at, null)));
      const parameter = parameterAt(overload, at);
      nullOutcomes.set(parameter, (nullOutcomes.get(parameter) ?? new Set()).add(forNull !== undefined));
      const promised = at === 0 && overload.forNull;
      if (promised && forNull && !isOf(promised, forNull.value, target))
        found.add(`gives ${String(forNull.value)} for null`);
    }
    if (++worked === 12) break;
  }
  if (worked === 0) found.add('always fails');
  for (const [{ text, type }, outcomes] of nullOutcomes) {
    if (!outcomes.has(allowsNull(type))) found.add(`is wrong about null for ${text}`);
  }
  return [...found];
}

const VALUES: Record<string, () => unknown> = {
  any: () => 1,
  object: () => 1,
  text: () => '2024-03-09 a',
  number: () => 12.5,
  boolean: () => true,
  list: () => ['a', 'de', '12', 'a'],
  set: () => new Set(['a', 'de']),
  map: () => new Map([['a', 'de']]),
  date: () => new Date(1e12),
  Month: () => 'MARCH',
  DayOfWeek: () => 'MONDAY',
  Optional: () => 'a',
  Iterator: () => callMethod(['a'], 'iterator', [], ACCESS),
  Enum: () => findType('Size', new Map([['Size', { a: 'a', de: 'de' }]])),
};

const HELPERS = new Set(helpers.values());
const SUBJECTS: (readonly [string, Entry, () => unknown])[] = [
  ...[...helpers].map(([name, entry]) => [`#${name}`, entry, () => objects.get(`#${name}`)] as const),
  ...[...values]
    .filter(([, entry]) => !HELPERS.has(entry))
    .map(([name, entry]) => [name, entry, VALUES[name] ?? (() => objects.get(name))] as const),
  ...[...new Set(types.values())].map((entry) => [entry.name, entry, () => findType(entry.name, new Map())] as const),
  ['a rule', rule, () => new RuleRoot(new Visitor(authentication), true)],
];

describe.each(SUBJECTS)('%s', (label, entry, make) => {
  it('does what its signatures say', () => {
    const uses = [...entry.members].map(([name, { declaration }]) => {
      const use = (target: unknown, args: unknown[]) =>
        declaration.isMethod ? callMethod(target, name, args, ACCESS) : readProperty(target, name, ACCESS);
      return { name, declaration, use };
    });
    if (entry.create)
      uses.push({
        name: 'new',
        declaration: entry.create,
        use: (type, args) => construct(type as never, args, ACCESS),
      });
    const found = uses.flatMap(({ name, declaration, use }) =>
      declaration.overloads.flatMap((overload) =>
        // The null rule of an Optional is about its target.
        disagreements(label === 'Optional' ? { ...overload, forNull: undefined } : overload, make, use).map(
          (problem) => `${name} ${problem}`,
        ),
      ),
    );
    expect(found).toEqual([]);
  });

  it('has a sentence for each member, and names only types that exist', () => {
    const namesIn = (type: TypeUnion): string[] => type.flatMap(({ name, args }) => [name, ...args.flatMap(namesIn)]);
    const declarations = [...entry.members.values()].map(({ declaration }) => declaration);
    const names = declarations
      .flatMap(({ overloads }) => overloads)
      .flatMap(({ parameters, result, forNull = [] }) =>
        [...parameters.map(({ type }) => type), result, forNull].flatMap(namesIn),
      );
    const isKnown = (name: string) =>
      name in TYPE_WORDS || values.has(name) || choices.has(name) || /^(?:[A-Z]|null|true|false|'\w+')$/.test(name);
    expect(names.filter((name) => !isKnown(name))).toEqual([]);
    expect([entry, ...declarations].filter(({ description }) => !description.endsWith('.'))).toEqual([]);
  });
});

it.each(
  SUBJECTS.filter(([label]) => !(label in VALUES) && !types.has(label) && !['Calendar', '#object'].includes(label)),
)('declares each member of %s', (_, entry, make) => {
  const target = make() as object;
  const own = [...Object.keys(target), ...Object.getOwnPropertyNames(Object.getPrototypeOf(target))];
  // These are every value's, or only explain why they fail.
  const isLeftOut = (name: string) =>
    name in Object.prototype || /^(?:equals|toJSON|getRemote(?:Addr|Host))$/.test(name);
  expect(own.filter((name) => !entry.members.has(name) && !isLeftOut(name))).toEqual([]);
});

it('answers for an empty Optional as declared', () => {
  const { members } = values.get('Optional')!;
  const forNull = (name: string) => members.get(name)!.declaration.overloads[0]!.forNull;
  expect(isOf(forNull('isPresent')!, callMethod(null, 'isPresent', [], ACCESS), null)).toBe(true);
  expect(isOf(forNull('orElse')!, callMethod(null, 'orElse', ['a'], ACCESS), null)).toBe(true);
  expect(forNull('get')).toBeUndefined();
  expect(() => callMethod(null, 'get', [], ACCESS)).toThrow('on null');
});

it('says what each attribute and element does, and what an attribute takes', () => {
  expect(attributes.filter(({ description, takes }) => !description || !takes)).toEqual([]);
  expect(elements.filter(({ description }) => !description)).toEqual([]);
  const takes = (name: string) => attributes.find((one) => one.name === name)?.takes;
  expect(['th:if', 'th:checked', 'th:classappend', 'th:title', 'th:*'].map(takes)).toEqual([
    'condition',
    'condition',
    'condition',
    'option',
    'option',
  ]);
});
