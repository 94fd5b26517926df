/** A schema of any library that implements Standard Schema, such as zod, Valibot or ArkType. */
export interface StandardSchema {
  readonly '~standard': {
    readonly version?: number;
    readonly vendor: string;
    readonly types?: unknown;
    readonly validate: (value: unknown) => SchemaOutcome | Promise<SchemaOutcome>;
  };
}

interface SchemaOutcome {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}
