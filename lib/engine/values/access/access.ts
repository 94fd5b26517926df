import { TemplateError } from '../../../errors.js';
import type { Locale } from '../../../i18n/locale.js';

/** What the template that evaluates an expression may do. */
export interface Access {
  readonly trusted: boolean;
  /** No string or list that an expression builds may be longer than this. */
  readonly maxLength: number;
  /** The zone in which the fields of a date are read. UTC if there is none. */
  readonly timeZone?: string;
  /** For a date formatter that is given none. */
  readonly locale?: Locale;
  /** What an untrusted template's calls are charged to. */
  readonly budget?: Budget | undefined;
}

export interface Budget {
  /** Fails once the template has used its time or memory. */
  tick(): void;
  noteSize(made: unknown, from: readonly unknown[]): void;
  /** Fails for a list that the template has made too large. */
  checkInput<T>(input: T): T;
}

const FORBIDDEN_NAMES = new Set([
  'constructor',
  'prototype',
  '__proto__',
  '__defineGetter__',
  '__defineSetter__',
  '__lookupGetter__',
  '__lookupSetter__',
]);

/** Whether the name leads from a value to its class or prototype. */
export function isForbiddenName(name: string): boolean {
  return FORBIDDEN_NAMES.has(name);
}

export function refuseName(name: string): never {
  throw new TemplateError(`No expression may use the name "${name}"`);
}

export function requireTrust(access: Access, action: string): void {
  if (!access.trusted) throw new TemplateError(`An untrusted template may not ${action}`);
}

/** The method by which a helper gives a copy of itself with the rights and limits of an untrusted template. */
export const FOR_UNTRUSTED = Symbol('forUntrusted');

const helpers = new WeakSet<object>();

/** A helper that each render makes anew. It needs no mark, which would cost more than making it. */
export abstract class MadeForEachRender {}

/** Lets untrusted templates call the methods of this object. */
export function markHelper<T extends object>(helper: T): T {
  if (!isHelper(helper)) helpers.add(helper);
  return helper;
}

export function isHelper(value: object): boolean {
  return value instanceof MadeForEachRender || helpers.has(value);
}
