import { TemplateError } from '../../errors.js';
import type { Locale } from '../../i18n/locale.js';
import { csrfVariable } from '../binding/csrf-token.js';
import { declareObject } from '../catalogue/declarations.js';
import { isHelper } from '../values/access/access.js';
import {
  asNamedValue,
  callMethod,
  isForbiddenName,
  markHelper,
  readIndex,
  readMissingProperty,
  readProperty,
  type Access,
} from '../values/index.js';
import { declaredMethod, isNative } from '../values/kinds.js';
import { JavaType } from '../values/types/java-type.js';
import type { Render } from './render.js';

/** Whether trusted code may start with `target[name]`. A Map's own size must not hide its key "size". */
export function isDirectlyReadable(name: string): boolean {
  return name !== 'size' && !isForbiddenName(name);
}

/** Finishes `target.name`, when generated code has read it and got something other than a string or number. */
export function settleProperty(target: unknown, value: unknown, name: string, access: Access): unknown {
  if (value === undefined && !(target instanceof JavaType)) return readMissingProperty(target, name, access);
  return typeof value === 'function' || value === undefined
    ? readWrittenProperty(target, name, access)
    : asNamedValue(value, name);
}

/** A name that the template itself wrote, and no data chose, may be a method without its parentheses. */
export function readWrittenProperty(target: unknown, name: string, access: Access): unknown {
  const value = readProperty(target, name, access);
  return value === null && isCallableByName(target, name, access) ? callMethod(target, name, [], access) : value;
}

/** A function in a field is data, and the methods of JavaScript's own collections may change them. */
function isCallableByName(target: unknown, name: string, access: Access): boolean {
  if (typeof target !== 'object' || target === null) return false;
  if (target instanceof JavaType) return JavaType.definitionOf(target).isBareMethod(name);
  const isOwn = access.trusted && !Object.hasOwn(target, name) && !isNative(target) && !ArrayBuffer.isView(target);
  if (!isHelper(target) && (!isOwn || target instanceof Map || target instanceof Set)) return false;
  return declaredMethod(target, name)?.length === 0;
}

export const WEB_VARIABLES: ReadonlySet<string> = new Set(['param', 'session', 'application', '_csrf']);

/** What the place of an expression allows. */
export interface Rights {
  readonly trusted: boolean;
  readonly restricted: boolean;
}

const NOTHING = Object.freeze({});

export function webVariable(render: Render, name: string, { trusted, restricted }: Rights): unknown {
  if (name === '_csrf') return csrfVariable(render.web, trusted);
  if (name === 'application') return render.web.application ?? NOTHING;
  if (name === 'session') {
    if (!trusted) throw new TemplateError('An untrusted template may not read the session');
    return render.web.session ?? NOTHING;
  }
  if (restricted) {
    throw new TemplateError(
      'Request parameters cannot be read here, as they could become markup, code, a link or a template name. ' +
        'Check the value in the controller and put it in the model',
    );
  }
  return render.param;
}

/** A model with more variables, whose names are known only at run time. */
export function overlay(model: object, entries: Iterable<readonly [string, unknown]>): object {
  const added = new Map<string | symbol, unknown>(entries);
  return new Proxy(
    {},
    {
      get: (_, name): unknown => (added.has(name) ? added.get(name) : Reflect.get(model, name)),
      has: (_, name) => added.has(name) || name in model,
      ownKeys: () => [...new Set([...Object.keys(model), ...added.keys()])],
      getOwnPropertyDescriptor: (_, name) =>
        added.has(name) || Object.hasOwn(model, name) ? { enumerable: true, configurable: true } : undefined,
    },
  );
}

export const VARIABLES = declareObject(
  'Variables',
  'The variables of this place. Each is also a property.',
  {
    'locale: Locale': "The render's locale.",
    'variableNames: set<text>': "The names of the model's variables and of the locals.",
    'getVariable get(name: text | null): unknown': 'The variable of a name that is computed.',
    'containsVariable containsKey(name: text | null): boolean': 'Whether there is such a variable.',
  },
  { isOpen: true },
);

/** The variables of one place, for names that are computed. Templates know it as `#ctx`, `#vars` and `#root`. */
export class Variables {
  readonly #render: Render;
  readonly #model: object;
  readonly #locals: ReadonlyMap<string, unknown>;
  readonly #rights: Rights;

  constructor(render: Render, model: object, locals: ReadonlyMap<string, unknown>, rights: Rights) {
    this.#render = render;
    this.#model = model;
    this.#locals = locals;
    this.#rights = rights;
    markHelper(this);
  }

  get locale(): Locale {
    return markHelper(this.#render.locale);
  }

  get variableNames(): Set<string> {
    return new Set([...Object.keys(this.#model), ...this.#locals.keys()]);
  }

  getVariable(key: unknown): unknown {
    const name = String(key);
    if (this.#locals.has(name)) return this.#locals.get(name);
    const value =
      name in Object.prototype
        ? readProperty({}, name, this.#render)
        : asNamedValue(Reflect.get(this.#model, name), name);
    return value ?? (WEB_VARIABLES.has(name) ? webVariable(this.#render, name, this.#rights) : null);
  }

  containsVariable(key: unknown): boolean {
    const name = String(key);
    return this.#locals.has(name) || (name in this.#model && !(name in Object.prototype));
  }

  get(name: unknown): unknown {
    return this.getVariable(name);
  }

  containsKey(name: unknown): boolean {
    return this.containsVariable(name);
  }
}

const PATH_STEP = /\s*(?:(?:^|(\?)?\.)([\p{L}_$][\p{L}\p{N}_$]*)|\[(?:(\d+)|'([^']*)'|"([^"]*)"|([^\]'"[]+))\])/uy;

/** What spliced text means where a value stands: a number, a keyword or a quoted text. Else undefined. */
function splicedLiteral(text: string): unknown {
  if (/^-?\d+(?:\.\d+)?$/.test(text)) return Number(text);
  if (/^(?:true|false|null)$/.test(text)) return JSON.parse(text);
  return /^'([^']*)'$/.exec(text)?.[1];
}

/** Follows a spliced path such as `lines[0].name`. It is data: nothing in it is ever called or evaluated. */
export function readSplicedPath(start: unknown, path: string, access: Access): unknown {
  let value = start;
  let at = 0;
  do {
    PATH_STEP.lastIndex = at;
    const [step, safe, name, digits, single, double, bare] = PATH_STEP.exec(path) ?? [];
    if (step === undefined) {
      throw new TemplateError(`A value spliced in by __…__ must be a property path here, not "${path.slice(0, 100)}"`);
    }
    at += step.length;
    const key = name ?? single ?? double ?? bare ?? Number(digits);
    if (value instanceof Variables) value = value.getVariable(key);
    else if (name === undefined) value = readIndex(value, key, access);
    else if (!safe || value !== null) value = readProperty(value, name, access);
  } while (at < path.length);
  return value;
}

export function readSplicedValue(root: unknown, text: string, access: Access): unknown {
  const literal = splicedLiteral(text);
  return literal === undefined ? readSplicedPath(root, text, access) : literal;
}

/** A spliced index, or a bare token: a literal if it reads as one, else the text itself. */
export function splicedToken(text: string): unknown {
  const literal = splicedLiteral(text);
  return literal === undefined ? text : literal;
}
