import { ConfigurationError, TemplateError } from '../../errors.js';
import { asRole, grantNames, type Authentication } from '../authentication.js';
import { declareObject } from '../catalogue/declarations.js';
import { isThenable } from '../values/wrappers/promises.js';

/** As in Spring Security, whose templates compare with this name. */
const ANONYMOUS = { name: 'anonymousUser', authorities: ['ROLE_ANONYMOUS'], principal: 'anonymousUser' };

export const AUTHENTICATION = declareObject(
  'Authentication',
  "Who is signed in, with all else that the application's own object has.",
  {
    'name: text': "The user's name, or anonymousUser.",
    'principal: unknown': "The application's own user.",
    'authorities: list<Authority>': "The user's roles and permissions.",
    'authenticated: boolean': 'Whether somebody is signed in.',
  },
  { isOpen: true },
);

export const AUTHORITY = declareObject('Authority', 'A role or a permission, which prints as its name.', {
  'authority: text': 'Its name. That of a role starts with ROLE_.',
});

class Authority {
  constructor(readonly authority: string) {}

  toString(): string {
    return this.authority;
  }
}

/** Whom one render is for. */
export class Visitor {
  /** Null if nobody is signed in. */
  readonly authentication: Authentication | null;
  private granted: ReadonlySet<string> | undefined;
  private shown: object | undefined;

  constructor(given: Authentication | null | undefined) {
    if (isThenable(given)) {
      Promise.resolve(given).catch(() => {});
      throw new ConfigurationError('The authentication is a promise. Find the user earlier, in a guard or middleware');
    }
    if (given && typeof given !== 'object') {
      throw new ConfigurationError(`The authentication must be an object or null, not a ${typeof given}`);
    }
    const flag =
      given && ['authenticated', 'rememberMe'].find((name) => typeof Reflect.get(given, name) === 'function');
    if (flag) throw new ConfigurationError(`The authentication's "${flag}" must be true or false, not a function`);
    this.authentication = given && Reflect.get(given, 'authenticated') !== false ? given : null;
  }

  get isAnonymous(): boolean {
    return this.authentication === null;
  }

  get isRemembered(): boolean {
    return Boolean(this.authentication?.rememberMe);
  }

  get name(): string {
    return (this.authentication ?? ANONYMOUS).name;
  }

  get authorities(): ReadonlySet<string> {
    return (this.granted ??= new Set(grantNames((this.authentication ?? ANONYMOUS).authorities, 'authorities')));
  }

  hasRole(role: string): boolean {
    return this.authorities.has(asRole(role));
  }

  /** `#authentication`: the application's own object, with all that Spring's has. */
  shownTo({ trusted }: { readonly trusted: boolean }): object {
    if (!trusted) throw new TemplateError('An untrusted template may not read who is signed in');
    return (this.shown ??= this.show());
  }

  private show(): object {
    const { name } = this;
    const given = this.authentication ?? ANONYMOUS;
    // Read only on demand, as a page that shows the name should not need the roles to be loaded.
    const authorities = { enumerable: true, get: () => Array.from(this.authorities, (each) => new Authority(each)) };
    const complete = (own: object): object =>
      Object.defineProperties(own, { authorities, toString: { value: () => name } });
    const principal = given.principal ?? complete({ username: name });
    const known = complete({ name, principal, authenticated: !this.isAnonymous });
    // The application's getters and methods may use private fields, so they run on its object.
    return new Proxy(known, {
      has: (_, key) => key in known || key in given,
      get(_, key) {
        if (Object.hasOwn(known, key)) return Reflect.get(known, key) as unknown;
        const value: unknown = Reflect.get(given, key);
        return typeof value === 'function' ? (value.bind(given) as unknown) : value;
      },
    });
  }
}
