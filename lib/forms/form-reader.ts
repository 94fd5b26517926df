import { BindingResult } from '../engine/binding/binding-result.js';
import type { Conventions } from './conversion/convert.js';
import { DataBinder } from './data-binder.js';
import { ClassMetadata, type FormClass } from './shapes/class-metadata.js';
import { ClassShapes } from './shapes/class-shapes.js';
import { shapeOfSchema } from './shapes/schema-shape.js';
import { ANY, dictionaryOf, type ObjectShape } from './shapes/shape.js';
import { DEFAULT_MAX_FIELDS, readSubmission, type FormEntry } from './submission.js';
import { validateClass } from './validation/class-validation.js';
import type { StandardSchema } from './validation/schema-types.js';
import { validateWithSchema } from './validation/standard-schema.js';
import { reportViolations, type Violation } from './validation/violations.js';

export interface FormDefinition {
  readonly name: string;
  readonly type?: FormClass;
  readonly schema?: StandardSchema;
  readonly groups?: readonly string[];
  readonly validate?: boolean;
  readonly whitelist?: boolean;
  readonly maxFields?: number;
}

export interface BoundForm {
  readonly value: unknown;
  readonly result: BindingResult;
}

interface Description {
  readonly shape: ObjectShape;
  readonly metadata?: ClassMetadata;
}

/** Binds and validates the submissions of one form. */
export class FormReader {
  #description: Promise<Description> | undefined;

  constructor(private readonly definition: FormDefinition) {}

  async read(entries: Iterable<FormEntry>, conventions: Conventions): Promise<BoundForm> {
    const { name, maxFields = DEFAULT_MAX_FIELDS } = this.definition;
    const { shape, metadata } = await (this.#description ??= this.#describe());
    const result = new BindingResult(name);
    const binder = new DataBinder(result, conventions);
    const target = binder.bind(readSubmission(entries, shape, maxFields), shape);
    const { value, violations } = await this.#validate(target, metadata);
    await reportViolations(result, [...binder.mismatches, ...violations], conventions.locale, binder.spellings);
    return { value, result };
  }

  async #validate(target: object, metadata?: ClassMetadata): Promise<{ value: unknown; violations: Violation[] }> {
    const { schema, groups, validate = true } = this.definition;
    if (validate && schema) return validateWithSchema(schema, target);
    return { value: target, violations: validate && metadata ? await validateClass(metadata, target, groups) : [] };
  }

  async #describe(): Promise<Description> {
    const { type, schema, groups = [], whitelist = false } = this.definition;
    const described = schema && (await shapeOfSchema(schema));
    if (described || !type) return { shape: described ?? dictionaryOf(ANY) };
    const metadata = await ClassMetadata.load();
    return { shape: new ClassShapes(metadata, { groups, whitelist: whitelist && !schema }).of(type), metadata };
  }
}
