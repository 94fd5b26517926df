import { numberSymbols } from '../../../i18n/numbers/number-symbols.js';
import type { RenderContext } from '../../dialect.js';
import { plainText } from '../../runtime/output/escape-markup.js';
import { dateText } from './date-text.js';
import type { FieldReference } from './field-reference.js';
import type { FormScope } from './form-scope.js';

/** Inputs whose value a program reads, and the visitor never sees as it is written. */
const ISO_NUMBER_TYPES = new Set(['number', 'range', 'hidden']);

/** Read as thousands where the point groups digits. */
const LOOKS_GROUPED = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** What an input of that type shows: the visitor's own text if it was rejected, else the model's value. */
export function fieldText(scope: FormScope, field: FieldReference, value: unknown, type: string): string {
  const { context } = scope;
  const rejected = scope.rejectedText(field);
  if (rejected !== undefined) return typeof rejected === 'string' ? rejected : rejected.join(',');
  if (field.converted) return context.convert(value) ?? '';
  return typeof value === 'string' ? value : valueText(context, value, type);
}

function valueText(context: RenderContext, value: unknown, type: string): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return Number.isInteger(value) ? `${value}` : fractionText(context, value, type);
  if (value instanceof Date) return dateText(value, type, context.timeZone);
  return context.convert(value) ?? '';
}

/** Written so that it binds back to the same number: never with grouping, and never like a grouped number. */
function fractionText({ locale }: RenderContext, value: number, type: string): string {
  if (!Number.isFinite(value)) return '';
  const text = `${value}`;
  const { decimal, group } = numberSymbols(locale);
  if (!ISO_NUMBER_TYPES.has(type) && !text.includes('e')) return text.replace('.', decimal);
  return group === '.' && LOOKS_GROUPED.test(text) ? `${text}0` : text;
}

/** What the options of a select, a radio button or a checkbox are compared with. */
export function chosenValue(scope: FormScope, field: FieldReference, value: unknown): unknown {
  const { context } = scope;
  const rejected = scope.rejectedText(field);
  if (rejected === undefined) return field.converted ? convertEach(context, value) : value;
  // A ticked box without a value of its own has sent "true", and an unticked one nothing.
  return typeof value === 'boolean' && rejected.length === 0 ? false : rejected;
}

function convertEach(context: RenderContext, value: unknown): unknown {
  const many = Array.isArray(value) || value instanceof Set;
  return many ? Array.from(value, (item) => context.convert(item)) : context.convert(value);
}

const TRUE_WORDS = /^(?:true|on|yes|1)$/i;
const FALSE_WORDS = /^(?:false|off|no|0)$/i;

/** Whether a choice with the value `candidate` is among what the field holds. */
export function isChosen({ context }: FormScope, chosen: unknown, candidate: unknown): boolean {
  if (typeof chosen === 'string' && typeof candidate === 'string') return chosen === candidate;
  const text = typeof candidate === 'string' ? candidate : valueText(context, candidate, 'hidden');
  if (typeof chosen !== 'object' || chosen === null) return matches(context, chosen, text);
  if (Array.isArray(chosen) || chosen instanceof Set || chosen instanceof Map) {
    for (const item of chosen instanceof Map ? chosen.keys() : chosen) if (matches(context, item, text)) return true;
    return false;
  }
  return matches(context, chosen, text);
}

function matches(context: RenderContext, value: unknown, text: string): boolean {
  if (typeof value === 'string') return value === text;
  if (value === null || value === undefined) return false;
  if (typeof value === 'number') return Number(text) === value && text.trim() !== '';
  if (typeof value === 'boolean') return (value ? TRUE_WORDS : FALSE_WORDS).test(text);
  if (value instanceof Date && (text === value.toJSON() || text === valueText(context, value, 'hidden'))) return true;
  return text === context.convert(value) || text === plainText(value);
}
