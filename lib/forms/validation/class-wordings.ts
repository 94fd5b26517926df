import type { WordingKey } from '../wordings/wording-keys.js';
import type { Wording } from '../wordings/wordings.js';

interface Failure {
  readonly code: string;
  readonly message: string;
  readonly args: readonly unknown[];
  readonly each: boolean | undefined;
  readonly value: unknown;
}

const CODES: Partial<Record<WordingKey, readonly string[]>> = {
  required: ['isDefined', 'isNotEmpty', 'arrayNotEmpty', 'isNotEmptyObject'],
  text: ['isString'],
  number: ['isNumber', 'isNumberString', 'isDecimal'],
  integer: ['isInt'],
  boolean: ['isBoolean', 'isBooleanString'],
  date: ['isDate', 'isDateString', 'isIso8601'],
  list: ['isArray'],
  email: ['isEmail'],
  url: ['isUrl'],
  phone: ['isPhoneNumber', 'isMobilePhone'],
  choice: ['isIn', 'isEnum'],
  format: ['matches', 'isAlpha', 'isAlphanumeric', 'isAscii', 'isUuid', 'isPostalCode', 'isLowercase', 'isUppercase'],
  password: ['isStrongPassword'],
  min: ['min'],
  max: ['max'],
  multiple: ['isDivisibleBy'],
  minLength: ['minLength'],
  maxLength: ['maxLength'],
  minItems: ['arrayMinSize'],
  maxItems: ['arrayMaxSize'],
  minDate: ['minDate'],
  maxDate: ['maxDate'],
  unique: ['arrayUnique'],
  notAllowed: ['whitelistValidation', 'isEmpty'],
};

const KEYS = new Map(Object.entries(CODES).flatMap(([key, codes]) => codes.map((code) => [code, key as WordingKey])));

/** What a failed constraint of class-validator means, in the terms of the wordings. */
export function classWording({ code, message, args, each, value }: Failure): Wording {
  const [limit, upper] = args;
  if (each && typeof value === 'object' && value !== null) return ['each'];
  if (code === 'isPositive') return ['above', 0];
  if (code === 'isNegative') return ['below', 0];
  if (limit === 1 && !value && (code === 'minLength' || code === 'isLength')) return ['required'];
  if (limit === 1 && code === 'arrayMinSize') return ['required'];
  if ((code === 'equals' || code === 'isIn') && [limit].flat().every((one) => one === true)) return ['accepted'];
  if (code !== 'isLength') return [KEYS.get(code) ?? 'invalid', limit];
  if (limit === upper) return ['exactLength', limit];
  return message.includes(' longer than ') ? ['minLength', limit] : ['maxLength', upper];
}
