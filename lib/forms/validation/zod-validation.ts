import type { WordingKey } from '../wordings/wording-keys.js';
import type { Wording } from '../wordings/wordings.js';
import type { SchemaIssue, StandardSchema } from './schema-types.js';

/** A schema of zod 4. */
export interface ZodSchema extends StandardSchema {
  readonly _zod: { readonly def: { readonly type: string; readonly valueType?: ZodSchema } };
  safeParseAsync(value: unknown, options: object): Promise<{ data?: unknown; error?: { issues: SchemaIssue[] } }>;
}

interface ZodOutcome {
  readonly value: unknown;
  readonly issues: readonly SchemaIssue[] | undefined;
  hasNoOwnMessage(issue: SchemaIssue): boolean;
}

export function isZod(schema: StandardSchema): schema is ZodSchema {
  return schema['~standard'].vendor === 'zod' && '_zod' in schema && 'safeParseAsync' in schema;
}

/** An issue does not say who wrote its message. But zod asks the call's `error` only when the schema has none. */
export async function parseWithZod(schema: ZodSchema, target: object): Promise<ZodOutcome> {
  const asked = new Set<string>();
  const { data, error } = await schema.safeParseAsync(target, {
    error: (issue: SchemaIssue) => void asked.add(identityOf(issue)),
  });
  return { value: data, issues: error?.issues, hasNoOwnMessage: (issue) => asked.has(identityOf(issue)) };
}

function identityOf(issue: SchemaIssue): string {
  const { path = [], code, format, pattern, minimum, maximum } = issue as SchemaIssue & Record<string, unknown>;
  return [...path, code, format, pattern, minimum, maximum].map(String).join('\0');
}

/** False for the messages of another locale, or of an error map, that the application has given to `z.config`. */
export function isZodEnglish(message: string): boolean {
  return /^(?:Too (?:small|big): |Unrecognized keys?: |Invalid (?:input|option|string|number)(?:: |$)|Invalid (?:email address|URL|[GU]UID|ISO ))/.test(
    message,
  );
}

const TYPES: Partial<Record<string, WordingKey>> = {
  string: 'text',
  number: 'number',
  int: 'integer',
  bigint: 'integer',
  boolean: 'boolean',
  date: 'date',
  file: 'file',
  array: 'list',
  set: 'list',
};
const FORMATS: Partial<Record<string, WordingKey>> = { email: 'email', url: 'url', date: 'date', e164: 'phone' };

/** What an issue of zod's means, in the terms of the wordings. */
export function zodWording(issue: SchemaIssue & Record<string, unknown>): Wording {
  switch (issue.code) {
    case 'invalid_type':
      return [
        /received (?:undefined|null)$/.test(issue.message) ? 'required' : (TYPES[String(issue.expected)] ?? 'invalid'),
      ];
    case 'invalid_format':
      return [FORMATS[String(issue.format)] ?? 'format'];
    case 'invalid_value':
      return [[issue.values].flat().every((value) => value === true) ? 'accepted' : 'choice'];
    case 'not_multiple_of':
      return ['multiple', issue.divisor];
    case 'too_small':
      return limitWording(issue, 'min', issue.minimum);
    case 'too_big':
      return limitWording(issue, 'max', issue.maximum);
    default:
      return ['invalid'];
  }
}

function limitWording(
  { origin, inclusive, exact }: Record<string, unknown>,
  side: 'min' | 'max',
  limit: unknown,
): Wording {
  const isList = origin === 'array' || origin === 'set';
  if (side === 'min' && limit === 1 && (isList || origin === 'string')) return ['required'];
  if (isList) return [`${side}Items`, limit];
  if (origin === 'string') return [exact ? 'exactLength' : `${side}Length`, limit];
  if (origin === 'date') return [`${side}Date`, new Date(limit as number)];
  if (origin === 'file') return side === 'max' ? ['fileSize', limit] : ['invalid'];
  return [inclusive === false ? (side === 'min' ? 'above' : 'below') : side, limit];
}
