import type { StandardSchema } from '../validation/schema-types.js';
import { jsonSchemaOf, type JsonSchema } from './json-schema.js';
import { ANY, listOf, scalar, type ObjectShape, type ScalarType, type Shape } from './shape.js';

const SCALAR_TYPES = new Map<unknown, ScalarType>([
  ['string', 'String'],
  ['number', 'Number'],
  ['integer', 'Number'],
  ['boolean', 'Boolean'],
  ['date', 'Date'],
  ['bigint', 'BigInt'],
]);

/** The shape of a schema's input, if it can be described in JSON Schema. */
export async function shapeOfSchema(schema: StandardSchema): Promise<ObjectShape | undefined> {
  const root = await jsonSchemaOf(schema);
  const shape = root && new SchemaReader(root).shapeOf([root], true);
  return shape?.kind === 'object' ? shape : undefined;
}

class SchemaReader {
  constructor(private readonly root: JsonSchema) {}

  /** The shape that serves all of these schemas, as the members of a union need. */
  shapeOf(schemas: readonly JsonSchema[], required: boolean): Shape {
    const all = schemas.flatMap((schema) => this.#alternatives(schema, []));
    const nullable = all.some(({ type }) => type === 'null');
    const choices = all.filter((choice) => choice.type !== 'null' && choice.const !== '');
    const types = new Set(choices.map(({ type }) => (type === 'integer' ? 'number' : type)));
    const [type] = types.size === 1 ? types : [];
    const absentWhenEmpty = !nullable;

    if (type === 'object') return { ...this.#objectOf(choices), absentWhenEmpty };
    if (type === 'map') return { ...this.#objectOf(choices), create: () => new Map(), absentWhenEmpty };
    if (type === 'array' || type === 'set') {
      const items = choices.flatMap(({ items, prefixItems = [] }) => [...prefixItems, ...schemasOf(items)]);
      return listOf(this.shapeOf(items, true), type === 'set' ? 'Set' : 'Array');
    }
    const scalarType = choices[0]?.format === 'binary' ? 'File' : SCALAR_TYPES.get(type);
    if (scalarType !== 'String') return scalarType ? { ...scalar(scalarType), absentWhenEmpty } : ANY;
    const refusesEmpty = all.every((choice) => choice.type === 'null' || refusesEmptyText(choice));
    if (!refusesEmpty || (required && !nullable)) return scalar('String');
    const apply = (value: unknown): unknown => (value !== '' ? value : nullable ? null : undefined);
    return { ...scalar('String'), absentWhenEmpty, transform: { afterConversion: true, apply } };
  }

  /** Fields are described when first asked for, since a schema may contain itself. */
  #objectOf(choices: readonly JsonSchema[]): ObjectShape {
    const others = choices.flatMap(({ additionalProperties }) => schemasOf(additionalProperties));
    const fields = new Map<string, Shape>();
    let other: Shape | undefined;
    const field = (name: string): Shape | undefined => {
      const known = fields.get(name);
      if (known) return known;
      const declaring = choices.filter(({ properties = {} }) => Object.hasOwn(properties, name));
      if (declaring.length === 0) return others.length > 0 ? (other ??= this.shapeOf(others, true)) : undefined;
      const shape = this.shapeOf(
        declaring.map(({ properties }) => properties![name]!),
        declaring.some(({ required }) => required?.includes(name)),
      );
      fields.set(name, shape);
      return shape;
    };
    return { kind: 'object', open: others.length > 0, create: () => ({}), field };
  }

  #alternatives(schema: JsonSchema, visiting: readonly JsonSchema[]): JsonSchema[] {
    if (visiting.includes(schema)) return [];
    if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
    const { $ref } = schema;
    const referred = $ref === '#' ? this.root : $ref && this.root.$defs?.[$ref.slice('#/$defs/'.length)];
    const members = referred ? [referred] : (schema.anyOf ?? schema.oneOf ?? schema.allOf);
    if (!members || schema.type !== undefined) return [schema];
    return members.flatMap((member) => this.#alternatives(member, [...visiting, schema]));
  }
}

function schemasOf(schema: JsonSchema | boolean | undefined): JsonSchema[] {
  if (schema === true) return [{}];
  return schema ? [schema] : [];
}

function refusesEmptyText(schema: JsonSchema): boolean {
  if (schema.enum) return !schema.enum.includes('');
  return Boolean(schema.format ?? schema.pattern ?? schema.minLength ?? schema.const);
}
