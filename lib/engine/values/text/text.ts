import { formatDate } from '../../../i18n/dates/format-date.js';
import { Locale } from '../../../i18n/locale.js';
import type { Access } from '../access/access.js';
import { MAX_TEXT_LENGTH, maxTextLength } from '../bounds.js';
import { entriesOf, isMapLike, listOf, MapEntry } from '../collections/collections.js';
import { classNameOf, methodOf } from '../kinds.js';
import { digitsOf, isDecimalLike } from '../numbers/numeric.js';
import { Lazy } from '../wrappers/lazy.js';
import { ParameterValues } from '../wrappers/parameters.js';
import { isThenable, refusePromise } from '../wrappers/promises.js';
import { NestedWriter } from './nested-writer.js';

/** What a render adds to the writing of a value. */
export interface TextOptions {
  readonly maxLength: number;
  readonly timeZone?: string;
  /** False for a script of an untrusted template, which may not write a request or a session. */
  readonly trusted?: boolean;
}

const DEFAULTS: TextOptions = { maxLength: MAX_TEXT_LENGTH };

/** A value as Java's `toString` would print it. Dates are in UTC. */
export function toText(value: unknown): string {
  return typeof value === 'string' ? value : toTextIn(value, DEFAULTS);
}

/** {@link toText} with the time zone and the length limit of a render. */
export function toTextIn(value: unknown, options: TextOptions): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return `${value}`;
  return write(value, options, undefined);
}

/** Where Spring needs a String, as beside `+`, it makes one of a list by joining the items with commas. */
export function listAsText(value: unknown, options: TextOptions = DEFAULTS): unknown {
  if (!isListOrSet(value)) return value;
  const writer = new NestedWriter(options.maxLength);
  const writeItem = (item: unknown): string =>
    isListOrSet(item) ? writer.once(item, () => writer.join(item, ',', writeItem)) : toTextIn(item, options);
  return writeItem(value);
}

function isListOrSet(value: unknown): value is unknown[] | Set<unknown> {
  return typeof value === 'object' && (Array.isArray(value) || value instanceof Set);
}

/** The texts of the items with a separator between them. */
export function joinTexts(items: Iterable<unknown>, separator: string, options: TextOptions): string {
  const writer = new NestedWriter(options.maxLength);
  return writer.join(items, separator, (item) => write(item, options, writer));
}

/** {@link joinTexts} for a method, within what its template may build. */
export function joinWithin(items: Iterable<unknown>, separator: string, access: Access): string {
  return joinTexts(items, separator, { maxLength: maxTextLength(access), timeZone: access.timeZone });
}

function write(value: unknown, options: TextOptions, outer: NestedWriter | undefined): string {
  // A function's text would be its source code.
  if (value == null || typeof value === 'function') return 'null';
  if (typeof value !== 'object') return String(value as string | number | bigint | boolean | symbol);
  if (value instanceof Lazy) return write(value.get(), options, outer);
  if (isThenable(value)) refusePromise(value);
  const own = ownText(value, options);
  if (own !== undefined) return own;

  const writer = outer ?? new NestedWriter(options.maxLength);
  const writeItem = (item: unknown): string => write(item, options, writer);
  return writer.once(value, () => {
    if (value instanceof MapEntry) return writer.join([value.key, value.value], '=', writeItem);
    if (isMapLike(value)) return `{${writer.join(entriesOf(value), ', ', writeItem)}}`;
    const items = listOf(value);
    // The fields of an instance may be private to the program, so only its class is named.
    return items ? `[${writer.join(items, ', ', writeItem)}]` : `[object ${classNameOf(value)}]`;
  });
}

function ownText(value: object, { timeZone = 'UTC' }: TextOptions): string | undefined {
  if (Array.isArray(value)) return value instanceof ParameterValues ? value.toString() : undefined;
  if (value instanceof Date && value.toString === Date.prototype.toString) {
    if (Number.isNaN(value.getTime())) return 'Invalid Date';
    return formatDate(value, 'EEE MMM dd HH:mm:ss zzz yyyy', Locale.of('en-US'), timeZone);
  }
  if (isDecimalLike(value)) return digitsOf(value);
  const toString = methodOf(value, 'toString');
  return toString === undefined || toString === Array.prototype.toString ? undefined : String(toString.call(value));
}
