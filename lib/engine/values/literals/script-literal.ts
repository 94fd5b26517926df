import { formatDate } from '../../../i18n/dates/format-date.js';
import { Locale } from '../../../i18n/locale.js';
import { refuseHostObject } from '../access/host-objects.js';
import { type DataClass, dataClassOf, shownEntries, templateDecorators, TypedValue } from '../class-decorators.js';
import { listOf, MapEntry } from '../collections/collections.js';
import { isPlainObject, methodOf } from '../kinds.js';
import { digitsOf, isNumeric } from '../numbers/numeric.js';
import { NestedWriter } from '../text/nested-writer.js';
import { type TextOptions, toText } from '../text/text.js';
import { asValue } from '../wrappers/lazy.js';
import { isThenable, refusePromise } from '../wrappers/promises.js';

type Entry = readonly [key: unknown, value: unknown];

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '/': '\\/',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

// Thymeleaf's escapes, and those that keep an HTML or XML parser inside the script: <!--, <script, --> and ]]>.
const UNSAFE = /[^ -\x7F]|["\\/&]|<(?=!|script)|(?<=--|\]\])>/gi;
const SUSPECT = /[^ -\x7F]|["\\/&<>]/;
const JSON_NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** The inside of a double-quoted string that is the same in JavaScript and JSON, and safe in a `<script>`. */
function escapeScriptText(text: string): string {
  return SUSPECT.test(text) ? text.replace(UNSAFE, (found) => SHORT_ESCAPES[found] ?? unicodeEscape(found)) : text;
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** A value as `[[…]]` writes it in JavaScript: JSON, as Thymeleaf writes it with Jackson. */
export function toScriptLiteral(value: unknown, options: TextOptions): string {
  return scalar(asValue(value), options) ?? write(value, options, new NestedWriter(options.maxLength));
}

/** The same as strict JSON, and without what HTML or a library would act on inside a string, as Datastar does on `$`. */
export function toJson(value: unknown, options: TextOptions): string {
  return strictJson(toScriptLiteral(value, options)).replace(/[<>'`$@;]/g, unicodeEscape);
}

export function strictJson(literal: string): string {
  return literal.replaceAll('["__proto__"]:', '"__proto__":');
}

function scalar(value: unknown, { timeZone = 'UTC' }: TextOptions): string | undefined {
  if (typeof value === 'string') return quote(value);
  if (value === null || typeof value === 'symbol') return 'null';
  if (typeof value === 'boolean') return String(value);
  if (isNumeric(value)) {
    const digits = digitsOf(value);
    return JSON_NUMBER.test(digits) ? digits : quote(digits);
  }
  if (value instanceof Locale) return quote(value.toString());
  if (!(value instanceof Date) || value.toJSON !== Date.prototype.toJSON) return undefined;
  if (Number.isNaN(value.getTime())) return 'null';
  const text = formatDate(value, "yyyy-MM-dd'T'HH:mm:ss.SSSZ", Locale.of('en-US'), timeZone);
  return `"${text.slice(0, -2)}:${text.slice(-2)}"`;
}

function write(given: unknown, options: TextOptions, writer: NestedWriter): string {
  const declared = given instanceof TypedValue ? given.type : undefined;
  const value = asValue(given instanceof TypedValue ? given.value : given);
  const text = scalar(value, options);
  if (text !== undefined) return text;
  if (isThenable(value)) refusePromise(value);
  if (options.trusted === false) refuseHostObject(value);
  const object = value as object;
  const writeInner = (inner: unknown): string => write(inner, options, writer);
  // `@Type` on a collection speaks of its items.
  const writeItem = (item: unknown): string => writeInner(typed(item, declared));
  const writeObject = (entries: readonly Entry[], writeValue: typeof writeInner): string =>
    `{${writer.join(entries, ',', ([key, inner]) => `${keyOf(key)}:${writeValue(inner)}`)}}`;
  const writeWhole = (): string => {
    const toJSON = methodOf(object, 'toJSON');
    const form = toJSON === undefined ? object : asValue(toJSON.call(object));
    if (form !== object && !isPlainObject(form)) return writeItem(form);
    if (form instanceof MapEntry) return writeObject([[form.key, form.value]], writeItem);
    if (form instanceof Map) return writeObject([...form], writeItem);
    const items = listOf(form);
    if (items) return `[${writer.join(items, ',', writeItem)}]`;
    return writeObject(fieldsOf(object, form as object, dataClassOf(object, declared)), writeInner);
  };
  return writer.once(object, writeWhole, declared);
}

/** The fields that class-transformer's `@Exclude` and `@Expose` let out. */
function fieldsOf(value: object, form: object, type: DataClass | undefined): Entry[] {
  const decorators = type && templateDecorators();
  return shownEntries(value, form, type, decorators)
    .filter(([, field]) => typeof field !== 'function')
    .map(([key, field]) => [
      key,
      type && typeof field === 'object' ? typed(field, decorators?.typeOf(value, type, key)) : field,
    ]);
}

function typed(value: unknown, type: DataClass | undefined): unknown {
  return type ? new TypedValue(value, type) : value;
}

function keyOf(key: unknown): string {
  const name = toText(key);
  // In an object literal, only the computed form of this key makes a property instead of setting the prototype.
  return name === '__proto__' ? '["__proto__"]' : quote(name);
}

function quote(text: string): string {
  return `"${escapeScriptText(text)}"`;
}
