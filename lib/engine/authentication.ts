import { ConfigurationError } from '../errors.js';
import { isThenable } from './values/wrappers/promises.js';

/** Who is signed in. Templates can also read any other property that it has. */
export interface Authentication {
  readonly name: string;
  /** Roles with the prefix `ROLE_`, and permissions without one. */
  readonly authorities?: Iterable<string | { readonly authority: string }>;
  /** The application's own user. Default: an object with `username` and `authorities`. */
  readonly principal?: unknown;
  /** Signed in by a long-lived cookie and not in this visit, so `isFullyAuthenticated()` is false. */
  readonly rememberMe?: boolean;
  /** Answers `hasPermission(…)` in a rule, as Spring's `PermissionEvaluator` does. */
  hasPermission?(...args: unknown[]): boolean;
}

type Properties = Readonly<Record<string, unknown>>;

const NAMES_OF_USER = ['username', 'userName', 'login', 'name', 'email', 'sub', 'id'];
const NAMES_OF_GRANT = ['authority', 'name', 'role', 'permission', 'code'];

/** @internal What `request.user` stands for, as Passport and guards leave it. */
export function authenticationOf(user: unknown): Authentication | null {
  if (!user) return null;
  if (isThenable(user)) {
    throw new ConfigurationError('request.user is a promise. Await it in the guard or middleware that sets it');
  }
  return {
    get name() {
      return firstText(user, NAMES_OF_USER) ?? '';
    },
    get authorities() {
      const { roles, role, authorities, permissions } = user as Properties;
      return [
        ...[...grantNames(roles, 'roles'), ...grantNames(role, 'role')].map(asRole),
        ...grantNames(authorities, 'authorities'),
        ...grantNames(permissions, 'permissions'),
      ];
    },
    principal: user,
  };
}

/** @internal */
export function asRole(name: string): string {
  return name.startsWith('ROLE_') ? name : `ROLE_${name}`;
}

/** @internal The names in one grant or a list of them, each a text, a number or an entity that has a name. */
export function grantNames(grants: unknown, property: string): string[] {
  if (grants === null || grants === undefined) return [];
  const list = typeof grants === 'object' && Symbol.iterator in grants ? [...(grants as Iterable<unknown>)] : [grants];
  return list.map((grant) => {
    const name = firstText(grant, NAMES_OF_GRANT);
    if (name !== undefined) return name;
    throw new ConfigurationError(
      isThenable(grant)
        ? `The user's "${property}" is a promise. Await it before rendering`
        : typeof grant === 'function'
          ? `The user's "${property}" is a function. Call it in the option authentication`
          : `The user's "${property}" must hold texts, or objects with one of: ${NAMES_OF_GRANT.join(', ')}`,
    );
  });
}

function firstText(value: unknown, properties: readonly string[]): string | undefined {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  if (typeof value === 'function') return undefined;
  for (const property of properties) {
    const text = (value as Properties | null | undefined)?.[property];
    if (typeof text === 'string' || typeof text === 'number') return String(text);
  }
  return undefined;
}
