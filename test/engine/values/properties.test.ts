import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { HelperContext } from '../../../lib/engine/helpers/helper-context.js';
import { valueHelpers } from '../../../lib/engine/helpers/value-helpers.js';
import * as values from '../../../lib/engine/values/index.js';
import { listMethods, mapMethods, setMethods } from '../../../lib/engine/values/methods/collection-methods.js';
import { dateMethods } from '../../../lib/engine/values/methods/date-methods.js';
import { numberMethods } from '../../../lib/engine/values/methods/number-methods.js';
import { stringMethods } from '../../../lib/engine/values/methods/string-methods.js';
import { TemplateError } from '../../../lib/errors.js';
import { Locale } from '../../../lib/i18n/locale.js';

const runs = { seed: 20_240_309, numRuns: 500 };
const access = { trusted: false, maxLength: 10_000 };
const context: HelperContext = { locale: Locale.of('en'), timeZone: 'UTC', web: {}, maxLength: access.maxLength };

const helper = (name: string) => values.markHelper(valueHelpers[name]?.(context) as object);
const call = (target: unknown, name: string, ...args: unknown[]) => values.callMethod(target, name, args, access);

const awkward = fc.constantFrom(
  '</script',
  '<ScRiPt ',
  '<!--',
  '-->',
  ']]>',
  '\u2028',
  '\\',
  '"',
  "'",
  '%',
  '+',
  '\0',
  '1',
);
const text = fc.string({ unit: fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 2 })) });
const anyText = fc.string({ unit: fc.oneof(text, fc.constantFrom('\uD83C', '\uDF3F')), maxLength: 3 });

describe('text survives', () => {
  it('as a script literal, which cannot end its script', () => {
    const key = fc.oneof(anyText, fc.constant('__proto__'));
    const data = fc.oneof(anyText, fc.jsonValue(), fc.dictionary(key, fc.array(anyText)));
    fc.assert(
      fc.property(data, (value) => {
        const literal = values.toScriptLiteral(value, { maxLength: Infinity });
        expect(literal).not.toMatch(/<\/|<script|<!--|-->|\]\]>|[^ -\x7F]/i);
        expect(runInNewContext(`JSON.stringify(${literal})`)).toBe(JSON.stringify(value));
      }),
      { ...runs, numRuns: 200 },
    );
  });

  it('as a CSS identifier', () => {
    const decode = (css: string) =>
      css.replace(/\\(?:([\dA-F]{1,6}) ?|(.))/g, (_, hex?: string, plain = '') =>
        hex ? String.fromCodePoint(parseInt(hex, 16)) : plain,
      );
    fc.assert(
      fc.property(text, (value) => {
        const literal = values.toCssLiteral(value);
        expect(literal).toMatch(/^(?:[\w-]|\\[\dA-F]+ ?|\\[ -~])*$/);
        expect(decode(literal)).toBe(value);
      }),
      runs,
    );
  });

  it('as a query parameter and as a path segment', () => {
    fc.assert(
      fc.property(anyText, (value) => {
        const wellFormed = Buffer.from(value).toString();
        expect(new URLSearchParams(`q=${values.escapeUriQueryParam(value)}`).get('q')).toBe(wellFormed);
        expect(values.escapeUriPathSegment(value)).not.toMatch(/[/?#\\]/);
        expect(decodeURIComponent(values.escapeUriPathSegment(value))).toBe(wellFormed);
      }),
      runs,
    );
  });

  it.each([
    ['strings', 'Java'],
    ['strings', 'JavaScript'],
    ['uris', 'Path'],
    ['uris', 'QueryParam'],
  ])('#%s.escape%s and its reverse', (name, kind) => {
    const target = helper(name);
    fc.assert(
      fc.property(text, (value) => {
        expect(call(target, `unescape${kind}`, call(target, `escape${kind}`, value))).toBe(value);
      }),
      runs,
    );
  });
});

describe('decimal arithmetic', () => {
  const decimal = fc
    .tuple(fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.nat(6))
    .map(([units, scale]) => new values.Decimal(units, scale).simplify());

  it('is undone exactly', () => {
    fc.assert(
      fc.property(decimal, decimal, (a, b) => {
        expect(values.standardCompare(values.standardSubtract(values.standardAdd(a, b), b), a)).toBe(0);
        fc.pre(values.isTrue(b));
        expect(values.standardCompare(values.standardDivide(values.standardMultiply(a, b), b), a)).toBe(0);
      }),
      runs,
    );
  });

  it('agrees with BigInt on whole numbers', () => {
    fc.assert(
      fc.property(fc.maxSafeInteger(), fc.maxSafeInteger(), (a, b) => {
        expect(values.toText(values.standardAdd(a, b))).toBe(String(BigInt(a) + BigInt(b)));
        expect(values.toText(values.standardMultiply(a, b))).toBe(String(BigInt(a) * BigInt(b)));
      }),
      runs,
    );
  });
});

describe('any call from an untrusted template', () => {
  const anything = fc.oneof(
    fc.integer({ min: -2, max: 5 }),
    anyText,
    fc.constantFrom('%d', '%.999999f', '1e400', 'de', 2 ** 53, 1e300, -1e15),
    fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      maxDepth: 1,
    }),
  );
  const named = (names: Iterable<string>) => fc.constantFrom(...names);
  const calls = fc.oneof(
    fc.tuple(anyText, named(stringMethods.members.keys())),
    fc.tuple(fc.oneof(fc.double(), fc.bigInt()), named(numberMethods.members.keys())),
    fc.tuple(fc.array(anything), named(listMethods.members.keys())),
    fc.tuple(
      fc.array(anything).map((items) => new Set(items)),
      named(setMethods.members.keys()),
    ),
    fc.tuple(fc.dictionary(anyText, anything), named(mapMethods.members.keys())),
    fc.tuple(fc.date(), named(dateMethods.members.keys())),
    ...Object.keys(valueHelpers)
      .filter((name) => name !== 'locale')
      .map((name) => {
        const target = helper(name);
        return fc.tuple(fc.constant(target), named(Object.getOwnPropertyNames(Object.getPrototypeOf(target))));
      }),
  );

  it('gives a value or a TemplateError, and changes nothing', () => {
    fc.assert(
      fc.property(calls, fc.array(anything, { maxLength: 3 }), ([target, name], args) => {
        const before = fc.stringify([target, args]);
        try {
          values.toText(call(target, name, ...args));
        } catch (error) {
          if (!(error instanceof TemplateError)) throw error;
        }
        expect(fc.stringify([target, args])).toBe(before);
      }),
      { ...runs, numRuns: 5000 },
    );
  });
});
