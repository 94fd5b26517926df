import { unlessMissing } from '../../errors.js';
import type { StandardSchema } from '../validation/schema-types.js';
import { isZod, type ZodSchema } from '../validation/zod-validation.js';

export interface JsonSchema {
  /** Also `date`, `bigint`, `set` and `map`, which mark those types of zod's that JSON has no word for. */
  type?: string | string[];
  format?: string;
  pattern?: string;
  minLength?: number;
  enum?: unknown[];
  const?: unknown;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
  items?: JsonSchema | boolean;
  prefixItems?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
}

interface DescribedSchema {
  readonly jsonSchema?: { input(options: object): JsonSchema };
}

interface ZodCore {
  toJSONSchema(schema: unknown, options: object): JsonSchema;
}

/** Describes a schema's input through Standard JSON Schema. zod before 4.2 and zod/mini lack that, so zod is asked. */
export async function jsonSchemaOf(schema: StandardSchema): Promise<JsonSchema | undefined> {
  const needsCore = isZod(schema) && !('jsonSchema' in schema['~standard']);
  const core: unknown = needsCore ? await import('zod/v4/core').catch(unlessMissing) : undefined;
  try {
    return describe(schema, core as ZodCore | undefined);
  } catch {
    // The standard lets a library throw for a schema that JSON cannot express. It still validates.
    return undefined;
  }
}

function describe(schema: StandardSchema, core: ZodCore | undefined): JsonSchema | undefined {
  const override = ({ zodSchema, jsonSchema }: { zodSchema: ZodSchema; jsonSchema: JsonSchema }): void => {
    const { type, valueType } = zodSchema._zod.def;
    if (['date', 'bigint', 'set', 'map'].includes(type)) jsonSchema.type = type;
    if (type === 'set') jsonSchema.items = describe(valueType!, core) ?? true;
    if (type === 'map') jsonSchema.additionalProperties = describe(valueType!, core) ?? true;
  };
  const libraryOptions = isZod(schema) ? { unrepresentable: 'any', override } : undefined;
  if (core) return core.toJSONSchema(schema, { io: 'input', ...libraryOptions });
  return (schema['~standard'] as DescribedSchema).jsonSchema?.input({ target: 'draft-2020-12', libraryOptions });
}
