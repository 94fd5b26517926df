import { declareHelper } from '../catalogue/declarations.js';
import { toJson } from '../values/literals/script-literal.js';
import { LOCALE } from '../values/methods/locale-methods.js';
import { isTrue } from '../values/operators/truth.js';
import { aggregates } from './aggregates.js';
import { arrays, lists, maps, sets } from './collections.js';
import { defineHelper, itemsOf, withCollectionForms } from './define-helper.js';
import { calendars, dates } from './formats/dates.js';
import { numbers } from './formats/numbers.js';
import { temporals } from './formats/temporals.js';
import type { HelperContext, HelperFactory } from './helper-context.js';
import { ids } from './ids.js';
import { strings } from './strings.js';
import { uris } from './uris.js';
import { url } from './url.js';

const objects = defineHelper(
  'objects',
  'Stands in for null.',
  withCollectionForms({
    'nullSafe(value: T | null, fallback: U): T, U for null': [
      'The value, or else the fallback.',
      ([value, fallback]) => value ?? fallback,
    ],
  }),
);

const bools = defineHelper('bools', 'Tells true from false as th:if does.', {
  ...withCollectionForms({
    'isTrue(value: any | null): boolean, false for null': ['Whether it is true.', ([value]) => isTrue(value)],
    'isFalse(value: any | null): boolean, true for null': ['Whether it is false.', ([value]) => !isTrue(value)],
  }),
  'arrayAnd listAnd setAnd(items: items): boolean': ['Whether all are true.', ([all]) => itemsOf(all).every(isTrue)],
  'arrayOr listOr setOr(items: items): boolean': ['Whether one is true.', ([all]) => itemsOf(all).some(isTrue)],
});

const json = defineHelper('json', "Gives values to attributes that a library runs as code, such as Alpine's x-data.", {
  'stringify(value: any | null): text': ['The value as JSON.', ([value], context) => toJson(value, context)],
});

/** The helpers that are the same wherever they stand, by the name that follows `#`. */
export const valueHelpers: Readonly<Record<string, HelperFactory>> = {
  strings,
  lists,
  sets,
  maps,
  arrays,
  objects,
  bools,
  aggregates,
  ids,
  uris,
  url,
  json,
  numbers,
  dates,
  calendars,
  temporals,
  locale: declareHelper(LOCALE, ({ locale }: HelperContext) => locale),
};
