import type { DialectRegistry } from '../../engine/compile/dialect-registry.js';
import { Fields, fieldsHelper } from '../../engine/dialects/forms/fields-helper.js';
import { Authorization, authorizationHelper } from '../../engine/dialects/security/authorization.js';
import { standardDialect } from '../../engine/dialects/standard/index.js';
import { MessagesHelper } from '../../engine/helpers/messages.js';
import { RequestHelper, requestHelper, SessionHelper, sessionHelper } from '../../engine/helpers/request.js';
import { propertyNames } from '../../engine/values/access/accessor-names.js';
import { builtInMethod } from '../../engine/values/methods/built-in-methods.js';
import { Locale } from '../../i18n/locale.js';
import { didYouMean } from '../../options/did-you-mean.js';
import { finding, positionOf, type Finding } from '../finding.js';
import type { HelperCall } from './inspection.js';
import { locationOf } from './surroundings.js';

const SCOPED_HELPERS = new Map<unknown, { readonly prototype: object }>([
  [standardDialect.scopedHelpers?.messages, MessagesHelper],
  [fieldsHelper, Fields],
  [requestHelper, RequestHelper],
  [sessionHelper, SessionHelper],
  [authorizationHelper, Authorization],
]);

/** Calls of methods that a built-in helper does not have. An app's own helpers are not made, so they are not judged. */
export function helperMethodFindings(calls: readonly HelperCall[], dialects: DialectRegistry): Finding[] {
  const helpers = builtInHelpers(dialects);
  return calls.flatMap(({ helper: name, method, place }) => {
    const helper = helpers.get(name);
    if (!helper || builtInMethod(helper, method)) return [];
    if ([method, ...propertyNames(method)].some((member) => member in helper)) return [];
    const hint = didYouMean(method, Object.getOwnPropertyNames(Object.getPrototypeOf(helper)));
    return [finding('unknown-helper', positionOf(locationOf(place)), `#${name} has no method ${method}()`, hint)];
  });
}

function builtInHelpers({ helpers, scopedHelpers }: DialectRegistry): Map<string, object> {
  const context = { locale: Locale.of('en'), timeZone: 'UTC', web: {}, maxLength: Infinity };
  const found = new Map<string, object>();
  for (const [name, { make }] of helpers) {
    if (make === standardDialect.helpers?.[name] && scopedHelpers.get(name) === standardDialect.scopedHelpers?.[name])
      found.set(name, make(context) as object);
  }
  for (const [name, helper] of scopedHelpers) {
    const prototype = SCOPED_HELPERS.get(helper)?.prototype;
    if (prototype) found.set(name, Object.create(prototype) as object);
  }
  return found;
}
