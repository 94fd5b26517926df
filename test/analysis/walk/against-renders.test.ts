import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TemplateEngine } from '../../../lib/engine/index.js';
import type { Bed, Garden } from './shop-types.js';
import { check, render } from './typed-templates.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 20_261_220);
const COUNT = Number(process.env.PROPERTY_RUNS ?? 600);

const bare: Bed = { label: 'a', rows: 1, note: null, next: null };
const full: Bed = { label: 'a', rows: 1, note: 'a', next: { ...bare, note: 'a', next: { ...bare, note: 'a' } } };

/** Each value that a variable takes. Between them they have every case that its type tells apart. */
const VALUES: { [Name in keyof Garden]: Garden[Name][] } = {
  count: [1, 0, -1, 2],
  name: ['a', '', '1.5'],
  light: ['sun', 'shade'],
  isOpen: [true, false],
  day: [new Date(0)],
  bed: [full, bare, { ...full, next: bare }],
  beds: [[full], [bare], []],
  sizes: [[1, 2], []],
  byName: [new Map([['a', full]]), new Map([['a', bare]]), new Map()],
  maybeCount: [1, 0, 2, null],
  maybeName: ['a', '', '1.5', null],
  maybeOpen: [true, false, null],
  maybeDay: [new Date(0), null],
  maybeBed: [full, bare, null],
  maybeBeds: [[full], [bare], [], null],
};

const WORDS = [...Object.keys(VALUES), ...Object.keys(VALUES), '1', "'a'", 'null', 'true'];

/** `A` and `B` stand for operands. */
const FORMS = `
  A.label; A.rows; A.note; A.next; A?.next; A?.note; A?.rows; A.length(); A?.size(); A.size(); A.toUpperCase(); A.isEmpty()
  A.get('a'); A.contains(B); A.containsKey('a'); A.equals(B); A.toFixed(1); A.getTime(); A.startsWith(B); A.substring(B)
  A[0]; A[B]; A.![rows]; A.?[note != null]; A.^[rows > 1]; (A ?: B); (A ?: B); !A; -A
  (A + B); (A - B); (A * B); (A / B); (A > B); (A <= B); (A == B); (A != null); (A and B); (A or B); (A ? A : B); (A != null ? B : 1)
  #strings.toUpperCase(A); #strings.isEmpty(A); #strings.abbreviate(A, 9); #strings.defaultString(A, B); #strings.length(A)
  #lists.size(A); #lists.isEmpty(A); #numbers.sequence(1, A); #numbers.formatDecimal(A, 1, 2); #dates.format(A, 'y')
  #aggregates.sum(A); #objects.nullSafe(A, B); T(Math).abs(A); T(Math).max(A, B); T(StringUtils).isNotBlank(A)`;
const OUTER =
  '${A}; ${A}; ${A}; ${A}; ${A} + ${B}; ${A} * ${B}; ${A} > ${B}; ${A} ?: ${B}; ${A} ? ${B}; -${A}; |${A} ${B}|';

const filled = (forms: string, operand: fc.Arbitrary<string>) =>
  fc
    .tuple(fc.constantFrom(...forms.trim().split(/; |\n\s*/)), operand, operand)
    .map(([form, A, B]) => form.replace(/\b[AB]\b/g, (name) => (name === 'A' ? A : B)));
const word = fc.constantFrom(...WORDS);
const operand = fc.oneof(word, word, filled(FORMS, word));
const expression = filled(OUTER, fc.oneof(word, filled(FORMS, operand), filled(FORMS, operand)));

/** A test of a value, and a use of it that fails for null on one side of the test. */
const TESTS = `
  A; A != null; A == null; A == B; A > B; A <= B; (A ?: 0) > 0; (A ?: 1) > 0; (A?.hashCode() ?: 0) != 0; A?.toString() == 'a'
  #strings.isEmpty(A); #strings.length(A) > 0; #strings.toUpperCase(A) != null; T(StringUtils).isNotBlank(A); {1, 'a'}.contains(A)`;
const guarded = fc.constantFrom('maybeCount', 'maybeName', 'maybeBed?.note', 'bed.note').chain((subject) => {
  const other = fc.constantFrom(...(subject === 'maybeCount' ? ['1', 'count', 'null'] : ["'a'", 'name', 'null']));
  const tests = TESTS.trim()
    .split(/; |\n\s*/)
    .filter((test) => subject === 'maybeCount' || !test.includes('A ?: '));
  const one = fc
    .tuple(fc.constantFrom(...tests), other)
    .map(([test, B]) => test.replace(/\bA\b/g, subject).replace(/\bB\b/g, B));
  const use = `${subject}.toString()`;
  return filled(
    `\${(A) ? ${use} : 1}; \${(A) ? 1 : ${use}}; \${!(A) ? ${use} : 1}; \${(A) and isOpen ? ${use} : 1}; \${(A) or isOpen ? 1 : ${use}}`,
    one,
  );
});

// docs/typed-views.md lists these, under "Where the check and a render differ".
const CHOICE = /\?[: ]| or | and |nullSafe|defaultString/;
const ONLY_TESTS = /!|==|isEmpty|#lists|\.[?^]\[|\?\./;
const ON_VALUES =
  /\ba string\b|Cannot (?:format|read) "|is outside a|a number from|"byName" has no|by zero|Invalid|too (?:long|many)/;

/** Whether types cannot tell: it depends on what a text says, on an index or key, or on the member of a union. */
function isUnforeseeable(source: string, reason: string): boolean {
  const hasKey = /[\w)\]']\[/.test(source);
  return (
    ON_VALUES.test(reason) ||
    hasKey ||
    /formatDecimal\((?:name|maybeName)/.test(source) ||
    (CHOICE.test(source) &&
      (!/null/.test(reason.replace(/"[^"]*"/g, '')) || /\bnull[.?]|\(null|null [-+*/]|null\)/.test(source)))
  );
}

/** Whether the check is stricter on purpose: in a branch never taken, about a name that is only tested, or an object as a list. */
function isStricter(source: string, code: string): boolean {
  return (
    code === 'impossible-comparison' || CHOICE.test(source) || (code !== 'possibly-null' && ONLY_TESTS.test(source))
  );
}

const engine = new TemplateEngine({ strict: true, templateResolvers: [], messageResolvers: [] });

async function failuresOf(source: string): Promise<string[]> {
  const names = Object.keys(VALUES).filter((name) => new RegExp(`\\b${name}\\b`).test(source)) as (keyof Garden)[];
  const models = names.reduce<object[]>(
    (all, name) => all.flatMap((model) => VALUES[name].map((value) => ({ ...model, [name]: value }))),
    [{}],
  );
  const failures: string[] = [];
  for (const model of models) await engine.processSource(source, model).catch(({ reason }) => failures.push(reason));
  return failures;
}

async function compared(generator: fc.Arbitrary<string>) {
  const sources = [...new Set(fc.sample(generator, { seed: SEED, numRuns: COUNT, unbiased: true }))];
  const lines = sources.map((source) => `<p th:text="${source}"></p>`);
  const { findings } = await check({ page: lines.join('\n') }, [render('page', 'Garden')]);
  const rows = [];
  for (const [index, source] of sources.entries()) {
    const errors = findings.filter(({ line, severity }) => line === index + 1 && severity === 'error');
    rows.push({ source, errors, failures: await failuresOf(lines[index]!) });
  }
  const failing = rows.filter(({ failures }) => failures.length > 0);
  expect(Math.min(failing.length, rows.length - failing.length)).toBeGreaterThan(rows.length / 8);
  return {
    missed: failing.filter(({ errors }) => errors.length === 0),
    alarms: rows.filter(({ errors, failures }) => errors.length > 0 && failures.length === 0),
  };
}

it('reports an expression if, and only if, a strict render fails for values of its types', async () => {
  const { missed, alarms } = await compared(expression);
  expect([
    ...missed.flatMap(({ source, failures }) =>
      failures
        .filter((one) => !isUnforeseeable(source, one))
        .slice(0, 1)
        .map((one) => `missed ${source}: ${one}`),
    ),
    ...alarms.flatMap(({ source, errors }) =>
      errors.filter(({ code }) => !isStricter(source, code)).map(({ message }) => `false ${source}: ${message}`),
    ),
  ]).toEqual([]);
}, 600_000);

it('lets a test vouch for a value exactly where a render does', async () => {
  const { missed, alarms } = await compared(guarded);
  expect([
    ...missed.map(({ source, failures }) => `missed ${source}: ${failures[0]}`),
    ...alarms.map(({ source, errors }) => `false ${source}: ${errors[0]!.message}`),
  ]).toEqual([]);
}, 600_000);
