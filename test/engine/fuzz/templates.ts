import { TemplateEngine } from 'nestjs-thymelike/engine';
import { builtInMethodNames } from '../../../lib/engine/values/methods/built-in-methods.js';
import { findType } from '../../../lib/engine/values/types/find-type.js';
import { JavaType } from '../../../lib/engine/values/types/java-type.js';
import { Locale } from '../../../lib/i18n/locale.js';

/** Short to write, and as costly as an untrusted template can make them. Each may use those before it. */
const VALUES = {
  text: "'x,'.repeat(500000)",
  digits: "'9'.repeat(100000)",
  words: "'a b '.repeat(200000)",
  holes: "'{a}%s'.repeat(100000)",
  many: '#numbers.sequence(1, 500000)',
  texts: '#numbers.sequence(1, 400).![#root.text]',
  some: '#numbers.sequence(1, 4).![#root.text]',
  nested: '#numbers.sequence(1, 400).![#root.many]',
  dates: '#numbers.sequence(1, 300000).![#root.now]',
  map: '{a: text, b: many}',
  big: '1000000',
  now: '#dates.createNow()',
};
const SMALL = ['1', "'a'", "','", "'yyyy'", '2', 'true', 'null'];
const TYPES =
  'Math String Integer Long Double BigDecimal BigInteger StringUtils Arrays Collections Objects List LocalDate Instant Duration';

const { dialects } = new TemplateEngine({ templateResolvers: [], messageResolvers: [] }).compiler;
const context = { locale: Locale.of('en'), timeZone: 'UTC', web: {}, maxLength: 1 };
const methodsOf = (helper: object) => Object.getOwnPropertyNames(Object.getPrototypeOf(helper));

/** Each built-in that the engine has, as what stands before its arguments. */
const CALLS = [
  ...[...dialects.helpers].flatMap(([name, { make }]) =>
    name.includes(':') ? [] : methodsOf(make(context) as object).map((method) => `#${name}.${method}`),
  ),
  ...['msg', 'listMsg', 'listMsgWithParams'].map((method) => `#messages.${method}`),
  '#authorization.expression',
  '#fields.errors',
  '#conversions.convert',
  ...Object.entries({ text: '', digits: 1, many: [], some: [], map: new Map(), now: new Date() }).flatMap(
    ([name, like]) => [...builtInMethodNames(like)].map((method) => `${name}.${method}`),
  ),
  ...TYPES.split(' ').flatMap((name) => {
    const type = findType(name, new Map());
    return type
      ? JavaType.definitionOf(type)
          .memberNames()
          .map((member) => `T(${name}).${member}`)
      : [];
  }),
];
const ATTRIBUTES = [...dialects.attributes.keys()]
  .filter((key) => !key.startsWith('th:on'))
  .map((key) => key.replace('*', 'vals'));
const RULES = ATTRIBUTES.filter((key) => !key.startsWith('th:'));

/** The same seed gives the same template. */
export function untrustedTemplate(seed: number): string {
  let state = seed;
  const pick = <T>(options: readonly T[]): T => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39) >>> 0;
    return options[(state >>> 8) % options.length]!;
  };
  const value = () => pick([pick(Object.keys(VALUES)), pick(Object.keys(VALUES)), pick(SMALL)]);
  const call = () => `${pick(CALLS)}(${Array.from({ length: pick([0, 1, 1, 1, 2, 2, 2, 3, 4]) }, value).join(', ')})`;
  const operation = () => `${value()} ${pick(['+', '*', '/', '%', '^', '==', '<', 'between', '?:'])} ${value()}`;
  const expression = () => `\${ ${pick([call, call, call, call, operation, value])()} }`;
  const standard = () =>
    pick([
      expression,
      () => `\${ ${value()} }`,
      () => `\${ ${value()} }`,
      () => `@{/{a}(a=${expression()}, b=\${ ${value()} })}`,
      () => `#{${pick(['plain', 'number', 'list'])}(\${ ${value()} })}`,
      () => `|${expression()}\${ ${value()} }|`,
      () => `__\${ ${value()} }__`,
    ])();
  const body = pick([
    () => `[[${expression()}]]`,
    () => `[[${expression()}]]`,
    () => `[[${expression()}]]`,
    () => `<input ${pick(ATTRIBUTES)}="${standard()}">`,
    () => `<i ${pick(RULES)}="\${ ${value()} }"></i>`,
    () => `<i sec:authorize="hasAnyRole(#vars.${pick(Object.keys(VALUES))})"></i>`,
    () => `<script th:inline="${pick(['javascript', 'css', 'text'])}">[[${standard()}]]</script>`,
    () => `<i th:each="n : \${many}">[(${standard()})]</i>`,
  ])();
  const names = new Set<string>();
  const need = (source: string): void => {
    for (const [name, definition] of Object.entries(VALUES)) {
      if (names.has(name) || !new RegExp(`(?<![\\w:"#])${name}\\b`).test(source)) continue;
      need(definition.replace(/^\w+/, ''));
      names.add(name);
    }
  };
  need(body);
  const locals = [...names].map((name) => `${name}=\${ ${VALUES[name]} }`);
  return `<b th:with="${['a=1', ...locals].join(', ')}">${body}</b>`;
}
