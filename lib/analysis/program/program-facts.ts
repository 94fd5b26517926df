import type ts from 'typescript';
import type { Position, Range } from '../finding.js';

/** Code that renders a view or supplies a value. */
export interface Origin extends Position {
  /** As a reader would name it: `BooksController.list`. */
  readonly name: string;
}

export interface ModelVariable {
  /** What it may hold, as written: promises and `lazy()` are still wrapped. None means that nothing is known. */
  readonly types: readonly ts.Type[];
  /** Whether this render may come without it: a flash value, or one that is set under a condition. */
  readonly optional?: boolean;
  /** Where it comes from, if not from the render itself: a shared model, or the handler that flashed it. */
  readonly origin?: Origin;
  /** Where the code writes its name. */
  readonly keys?: readonly (ts.Node | undefined)[];
}

/** One way in which a template is rendered. A handler with two `return`s has two. */
export interface Render {
  /** The template's name, with `*` for each computed part, and with its ` :: selector` if it has one. */
  readonly view: string;
  /** False if the view's name follows from the route. */
  readonly isNamed?: boolean;
  readonly origin: Origin;
  /** All that the application puts in the model. `param`, `session`, `_csrf` and their kin are not listed. */
  readonly variables: ReadonlyMap<string, ModelVariable>;
  /** Whether there may be more variables: the model is `any`, has an index signature, or was handed to other code. */
  readonly open: boolean;
  /** The variables that `@Form` binds. Each is in `variables` too. */
  readonly forms?: ReadonlySet<string>;
  /** The selectors of the option `fragment`: the parts that are also rendered alone. */
  readonly fragments?: readonly string[];
}

/** A field that code names in a text, as in `errors.rejectValue('title', …)`. */
export interface NamedField {
  readonly path: string;
  readonly form: ts.Type;
  readonly at: Range;
}

/** The keys that code writes into the values of a type that lacks them. */
export interface WrittenKeys {
  /** Numbers a constant's object literal, which has no keys but its own and these. */
  readonly literal: number | undefined;
  /** No types means that nothing is known of the key's value. */
  readonly types: ReadonlyMap<string, readonly ts.Type[]>;
  /** Whether there may be any others. */
  readonly open: boolean;
}

/** What a project's TypeScript says about its templates. */
export interface ProgramFacts {
  /** The project's own compiler. Nothing else may import it as a value. */
  readonly typescript: typeof ts;
  readonly program: ts.Program;
  /** The folder of tsconfig.json, where the paths in `@thymesVar` comments start. */
  readonly root: string;
  readonly renders: readonly Render[];
  /** The instances behind `@name`. */
  readonly providers: ReadonlyMap<string, ts.Type>;
  /** What the application's own dialects give for `#name`. Undefined for one whose type is not known. */
  readonly helpers: ReadonlyMap<string, ts.Type | undefined>;
  /** The values of the option `types`: for a class, its static side. */
  readonly types: ReadonlyMap<string, ts.Type>;
  readonly namedFields: readonly NamedField[];
  readonly writtenKeys?: (type: ts.Type) => WrittenKeys | undefined;
  /** What `principal` may be in a rule. None if that is not known. */
  readonly principals?: readonly ts.Type[];
}
