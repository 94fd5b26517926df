import { LRUCache } from 'lru-cache';

const MAX_KNOWN_LENGTH = 200;
const knownCodes = new LRUCache<string, readonly string[]>({ max: 1000 });

/** What {@link BindingResult.reject} and {@link BindingResult.rejectValue} take beside the code. */
export interface RejectOptions {
  /** The arguments of the message, by position or by name. */
  readonly args?: readonly unknown[] | Readonly<Record<string, unknown>>;
  /** The text when no message has one of the error's codes. It is a message pattern only if there are `args`. */
  readonly defaultMessage?: string;
}

/** @internal What binding and validation know beyond a handler's own errors. */
export interface ErrorDetails extends RejectOptions {
  /** The type that the text could not be converted to. */
  readonly expectedType?: string;
  /** Arguments by name, beside those by position. */
  readonly namedArgs?: Readonly<Record<string, unknown>>;
  /** The default message may quote the visitor, so it is neither a pattern nor markup. */
  readonly plainDefault?: boolean;
}

/** One error of a form: of a field, or of the form as a whole. */
export class FormError {
  readonly args: NonNullable<RejectOptions['args']>;
  readonly defaultMessage: string | undefined;
  /** Whether the text could not be converted, as opposed to a value that is not valid. */
  readonly bindingFailure: boolean;
  /** @internal */
  readonly details: ErrorDetails;
  #codes: readonly string[] | undefined;

  /** @internal */
  constructor(
    readonly objectName: string,
    /** The path of the field, such as `lines[0].name`. Undefined for a global error. */
    readonly field: string | undefined,
    readonly code: string,
    details: ErrorDetails,
  ) {
    this.args = details.args ?? [];
    this.defaultMessage = details.defaultMessage;
    this.bindingFailure = details.expectedType !== undefined;
    this.details = details;
  }

  /** The message keys that are tried for the error's text, the most specific first. */
  get codes(): readonly string[] {
    return (this.#codes ??= this.#findCodes());
  }

  /** The same errors come up request after request, and a key that has been looked up before is found faster. */
  #findCodes(): readonly string[] {
    const { code, objectName, field = '', details } = this;
    const key = `${code}\0${objectName}\0${details.expectedType ?? ''}\0${field}`;
    let codes = knownCodes.get(key);
    if (!codes) {
      codes = Object.freeze([...this.#qualifiers().map((qualifier) => `${code}.${qualifier}`), code]);
      if (key.length <= MAX_KNOWN_LENGTH) knownCodes.set(key, codes);
    }
    return codes;
  }

  /** In the order of Spring's DefaultMessageCodesResolver. */
  #qualifiers(): string[] {
    const { objectName, field } = this;
    if (field === undefined) return [objectName];
    const paths = withFewerIndexes(field);
    const lastName = paths.at(-1)!.split('.').at(-1)!;
    const { expectedType } = this.details;
    const qualifiers = [...paths.map((path) => `${objectName}.${path}`), ...paths, lastName];
    return [...new Set(expectedType === undefined ? qualifiers : [...qualifiers, expectedType])];
  }
}

/** `a[0].b[1]`, `a[0].b`, `a.b`. */
function withFewerIndexes(field: string): string[] {
  const paths = [field];
  for (let path = field, open = path.lastIndexOf('['); open > 0; open = path.lastIndexOf('[', open - 1)) {
    const close = path.indexOf(']', open);
    if (close < 0) continue;
    path = path.slice(0, open) + path.slice(close + 1);
    paths.push(path);
  }
  return paths;
}
