import { childPath } from '../../engine/binding/field-path.js';
import type { SchemaIssue, StandardSchema } from './schema-types.js';
import type { Violation } from './violations.js';
import { isZod, isZodEnglish, parseWithZod, zodWording } from './zod-validation.js';

/** The standard gives an issue no code and no values, so these are the names that the libraries use. */
const VALUE_NAMES = [
  'minimum',
  'maximum',
  'divisor',
  'values',
  'prefix',
  'suffix',
  'includes',
  'format',
  'requirement',
  'rule',
  'expected',
];

/** @internal Gives the schema's output, or the target itself if it is not valid. */
export async function validateWithSchema(
  schema: StandardSchema,
  target: object,
): Promise<{ value: unknown; violations: Violation[] }> {
  const parsed = isZod(schema) ? await parseWithZod(schema, target) : undefined;
  const { value, issues } = parsed ?? (await schema['~standard'].validate(target));
  if (!issues) return { value, violations: [] };
  return { value: target, violations: issues.map((issue) => violationOf(issue, parsed?.hasNoOwnMessage(issue))) };
}

/** @internal `hasNoOwnMessage` says that the issue is zod's, and that the schema gave no message for it. */
export function violationOf(issue: SchemaIssue, hasNoOwnMessage = false): Violation {
  const path = (issue.path ?? []).reduce<string>(
    (parent, step) => childPath(parent, String(typeof step === 'object' ? step.key : step)),
    '',
  );
  const details = issue as SchemaIssue & Record<string, unknown>;
  const params = (details.params ?? {}) as Record<string, unknown>;
  const values = VALUE_NAMES.filter((name) => details[name] != null).map((name) => [name, details[name]] as const);
  const named = { ...Object.fromEntries(values), ...params };
  const code = [details.code, details.type].find((name) => typeof name === 'string') ?? 'invalid';
  const { message } = issue;
  const meaning = zodWording(details);
  const wording = hasNoOwnMessage && isZodEnglish(message) ? meaning : undefined;
  return { path, code, message, args: Object.values(named), named, wording, missing: meaning[0] === 'required' };
}
