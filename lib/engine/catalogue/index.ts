import { CSRF_TOKEN } from '../binding/csrf-token.js';
import type { AttributeValue, Dialect } from '../dialect.js';
import { builtInDialects, DETAILED_ERROR } from '../dialects/index.js';
import { RULE } from '../dialects/security/rule-root.js';
import { TEMPLATE_DATA } from '../dialects/standard/scoped-helpers.js';
import { POINT_TYPES } from '../helpers/formats/numbers.js';
import { COOKIE } from '../helpers/request.js';
import { PAGE_IN_LOCALE } from '../helpers/url.js';
import { ITERATION_STATUS } from '../runtime/loops/iteration.js';
import { AUTHORITY } from '../runtime/visitor.js';
import { MAP_ENTRY } from '../values/collections/collections.js';
import { formatterMethods } from '../values/dates/date-formatter.js';
import { monthMethods, MONTHS, TEXT_STYLES, weekdayMethods, WEEKDAYS } from '../values/dates/months-and-weekdays.js';
import { chronoUnitMethods, YEAR } from '../values/dates/time-values.js';
import { booleanMethods, CLASS, classMethods, objectMethods } from '../values/methods/built-in-methods.js';
import { ITERATOR, listMethods, mapMethods, setMethods } from '../values/methods/collection-methods.js';
import { CALENDAR, dateMethods } from '../values/methods/date-methods.js';
import { numberMethods } from '../values/methods/number-methods.js';
import { optionalMethods } from '../values/methods/optional-methods.js';
import { stringMethods } from '../values/methods/string-methods.js';
import { ROUNDING_MODES } from '../values/numbers/decimal.js';
import { builtInTypes } from '../values/types/find-type.js';
import { JavaType } from '../values/types/java-type.js';
import { ENUM } from '../values/types/listed-type.js';
import type { Entry } from './declarations.js';

/** An attribute or an element of a dialect. */
export interface MarkupEntry {
  /** With its prefix. `th:*` stands for the prefix's other names. */
  readonly name: string;
  readonly description: string | undefined;
  readonly takes: AttributeValue | undefined;
}

/** All that is built in, for the check, the editor and the manual. */
export interface Catalogue {
  readonly attributes: readonly MarkupEntry[];
  readonly elements: readonly MarkupEntry[];
  /** By the name that follows `#`. */
  readonly helpers: ReadonlyMap<string, Entry>;
  /** The kinds of value and the engine's objects, by the names that signatures have for them. */
  readonly values: ReadonlyMap<string, Entry>;
  /** By each name that `T(…)` takes. */
  readonly types: ReadonlyMap<string, Entry>;
  /** The names that signatures have for a choice of words. */
  readonly choices: ReadonlyMap<string, readonly string[]>;
  /** The names in a security rule. */
  readonly rule: Entry;
}

let listed: Catalogue | undefined;

export function catalogue(): Catalogue {
  return (listed ??= list());
}

/** What the dialects say of their attributes or elements. The first processor that has a sentence speaks for a name. */
export function markupOf(dialects: readonly Dialect[], kind: 'attributes' | 'elements'): MarkupEntry[] {
  const found = new Map<string, MarkupEntry>();
  for (const { prefix, [kind]: processors = {} } of dialects.filter(({ prefix }) => prefix)) {
    for (const [key, { description, takes }] of Object.entries<Partial<MarkupEntry>>(processors)) {
      const name = `${prefix}:${key}`;
      // A `*` without a sentence only refuses misspellings.
      if (!found.get(name)?.description && (key !== '*' || description)) found.set(name, { name, description, takes });
    }
  }
  return [...found.values()];
}

function list(): Catalogue {
  const helpers = new Map(
    builtInDialects
      .flatMap((dialect) => Object.entries<object>({ ...dialect.helpers, ...dialect.scopedHelpers }))
      .flatMap(([name, make]) => ('entry' in make ? [[name, make.entry as Entry] as const] : [])),
  );
  const kinds = [objectMethods, classMethods, stringMethods, numberMethods, booleanMethods, listMethods, setMethods];
  const times = [dateMethods, CALENDAR, monthMethods, weekdayMethods, YEAR, formatterMethods, chronoUnitMethods];
  const ofValues = [optionalMethods, MAP_ENTRY, ITERATOR, ITERATION_STATUS, CLASS, ENUM];
  const ofHelpers = [CSRF_TOKEN, DETAILED_ERROR, PAGE_IN_LOCALE, COOKIE, AUTHORITY, TEMPLATE_DATA];
  const named = [...helpers.values()].filter(({ name }) => !name.startsWith('#'));
  const values: Entry[] = [...kinds, mapMethods, ...times, ...ofValues, ...ofHelpers, ...named];
  return {
    attributes: markupOf(builtInDialects, 'attributes'),
    elements: markupOf(builtInDialects, 'elements'),
    helpers,
    values: new Map(values.map((entry) => [entry.name.replace(/<.*/, ''), entry])),
    types: new Map(Array.from(builtInTypes(), ([name, type]) => [name, JavaType.definitionOf(type).entry!])),
    choices: new Map(
      Object.entries({
        Month: MONTHS,
        DayOfWeek: WEEKDAYS,
        TextStyle: [...TEXT_STYLES.keys()],
        RoundingMode: ROUNDING_MODES,
        Separator: POINT_TYPES,
      }),
    ),
    rule: RULE,
  };
}
