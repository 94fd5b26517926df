import { type Overload, parseSignature } from './signature.js';

/** What is said of one member and its aliases. The signature is parsed when it is first needed. */
export class Declaration {
  #overloads: readonly Overload[] | undefined;
  #required = -1;
  #most = -1;

  constructor(
    /** Without the name. */
    readonly signature: string,
    readonly description: string,
  ) {}

  get isMethod(): boolean {
    return this.signature.startsWith('(');
  }

  get overloads(): readonly Overload[] {
    return (this.#overloads ??= parseSignature(this.signature));
  }

  get required(): number {
    if (this.#most < 0) this.#countParameters();
    return this.#required;
  }

  accepts(count: number): boolean {
    if (this.#most < 0) this.#countParameters();
    return count >= this.#required && count <= this.#most;
  }

  /** Why so many arguments will not do. */
  wrongCount(count: number): string {
    const [required, most] = [this.required, this.#most];
    const wanted = required === most ? most : most === Infinity ? `${required} or more` : `${required} to ${most}`;
    return `expected ${wanted} ${most === 1 ? 'argument' : 'arguments'}, not ${count}`;
  }

  #countParameters(): void {
    this.#required = Math.min(...this.overloads.map(({ required }) => required));
    this.#most = Math.max(...this.overloads.map(({ most }) => most));
  }
}

export interface Member<Run = unknown> {
  readonly declaration: Declaration;
  readonly run: Run;
  /** It changes its target, so only trusted templates may call it. */
  readonly mutates: boolean;
}

/** A helper, a kind of value, a type or an object that the engine hands out. */
export interface Entry<Run = unknown> {
  /** With its type variables, as in `Entry<K, V>`. */
  readonly name: string;
  readonly description: string;
  readonly members: ReadonlyMap<string, Member<Run>>;
  /** It also has members that only the application knows. */
  readonly isOpen?: boolean;
  /** What `new` does with a type. */
  readonly create?: Declaration;
}

/** Each key is a name, or several with spaces between them, and a signature. Its value is a sentence and the code. */
export type Definitions<Run> = Readonly<Record<string, readonly [description: string, run: Run]>>;

export function splitKey(key: string): [names: string, signature: string] {
  const end = key.search(/[(:]/);
  return [key.slice(0, end), key.slice(end)];
}

export function membersOf<Run>(definitions: Definitions<Run>, mutates = false): Map<string, Member<Run>> {
  const members = new Map<string, Member<Run>>();
  for (const [key, [description, run]] of Object.entries(definitions)) {
    const [names, signature] = splitKey(key);
    const member = { declaration: new Declaration(signature, description), run, mutates };
    for (const name of names.split(' ')) members.set(name, member);
  }
  return members;
}

/** For an object whose members are written as a class or a literal. Each key has its sentence alone. */
export function declareObject(
  name: string,
  description: string,
  sentences: Readonly<Record<string, string>>,
  more: Partial<Entry> = {},
): Entry {
  let members: Entry['members'] | undefined;
  const definitions = () => Object.entries(sentences).map(([key, sentence]) => [key, [sentence, undefined]] as const);
  return {
    name,
    description,
    isOpen: more.isOpen,
    get members() {
      return (members ??= new Map([...membersOf(Object.fromEntries(definitions())), ...(more.members ?? [])]));
    },
  };
}

/** Gives the function that makes a `#helper` the entry of what it makes. */
export function declareHelper<Make extends object>(entry: Entry, make: Make): Make & { readonly entry: Entry } {
  return Object.assign(make, { entry });
}

export function mapDefinitions<From, To>(
  definitions: Definitions<From>,
  wrap: (run: From) => To,
  rename = (key: string) => key,
): Definitions<To> {
  return Object.fromEntries(
    Object.entries(definitions).map(([key, [description, run]]) => [rename(key), [description, wrap(run)]]),
  );
}
