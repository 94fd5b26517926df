import { BadRequestException } from '@nestjs/common';
import { BindingResult } from '../../engine/binding/binding-result.js';
import { errorText, type ErrorMessages } from '../../engine/binding/error-text.js';
import type { Conventions } from '../../forms/conversion/convert.js';
import { ClassMetadata, type ConstraintViolation } from '../../forms/shapes/class-metadata.js';
import { classViolations } from '../../forms/validation/class-validation.js';
import type { SchemaIssue } from '../../forms/validation/schema-types.js';
import { violationOf } from '../../forms/validation/standard-schema.js';
import { reportViolations } from '../../forms/validation/violations.js';
import { currentLocaleContext, type LocaleContext } from '../../i18n/locale-context.js';
import { formSettingsOf } from './form-settings.js';

/**
 * An `exceptionFactory` for Nest's validation pipes. It answers with the 400 that `@Form` gives: the messages in the
 * visitor's language, under the same keys, and the field and code of each error.
 */
export function translateValidationErrors(
  errors: readonly object[],
): BadRequestException | Promise<BadRequestException> {
  // `ParseArrayPipe` gives finished texts, and throws the result without awaiting it.
  const isText = [errors].flat().some((error) => typeof error === 'string');
  return isText ? new BadRequestException(errors) : translate(errors);
}

async function translate(errors: readonly object[]): Promise<BadRequestException> {
  const context = currentLocaleContext();
  const isIssue = (error: object): error is SchemaIssue => 'message' in error;
  const ofClass = errors.filter((error) => !isIssue(error)) as ConstraintViolation[];
  const violations = [
    ...classViolations(await ClassMetadata.load(), ofClass),
    ...errors.filter(isIssue).map((issue) => violationOf(issue)),
  ];
  // As in Spring, an object without a name is called after its class.
  const name = ofClass[0]?.target?.constructor?.name.replace(/^./, (first) => first.toLowerCase());
  const result = new BindingResult(name || 'body');
  await reportViolations(result, violations, conventionsOf(context).locale);
  return badRequest(result, context);
}

/** @internal */
export function conventionsOf(context: LocaleContext | undefined): Conventions {
  const { engine } = formSettingsOf(context);
  return { locale: context?.locale ?? engine.locale, timeZone: context?.timeZone ?? engine.timeZone };
}

/** @internal The body of `ValidationPipe`'s answer, translated, and with the field and code of each error. */
export async function badRequest(
  result: BindingResult,
  context: LocaleContext | undefined,
): Promise<BadRequestException> {
  const chain = formSettingsOf(context).engine.messageResolver;
  const { locale: wanted, timeZone } = conventionsOf(context);
  const locale = chain.matchLocale(wanted);
  await chain.prepare([], locale);
  const messages: ErrorMessages = {
    locale,
    timeZone,
    findFirstMessage: (keys, args) => chain.resolveFirst(keys, args, locale, timeZone, []),
    getMessage: (key, args) => chain.absent(key, args, locale, []),
  };
  const errors = result
    .getAllErrors()
    .map((error) => ({ field: error.field, code: error.code, message: errorText(error, messages) }));
  const message = errors.map((error) => error.message);
  return new BadRequestException({ statusCode: 400, error: 'Bad Request', message, errors });
}
