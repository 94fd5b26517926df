import { TemplateError } from '../../../errors.js';
import { WarningLog } from '../../../resources/warning-log.js';
import { declareObject } from '../../catalogue/declarations.js';
import type { Visitor } from '../../runtime/visitor.js';
import { MAX_TEXT_LENGTH } from '../../values/bounds.js';
import { markHelper } from '../../values/index.js';
import { kindOf } from '../../values/kinds.js';
import { namesIn } from './names.js';

const warnings = new WarningLog();

/** The answer of a rule that cannot be judged. */
export function warnOnce(reason: string): false {
  warnings.once(reason);
  return false;
}

/** Not a method, which a rule could call. */
export let verdictOf: (root: RuleRoot, result: unknown) => boolean;

export const RULE = declareObject(
  'Rule',
  'The names in a security rule. Those without arguments may also have parentheses.',
  {
    'authentication: Authentication': 'Who is signed in.',
    'principal: unknown': "The application's own user.",
    'permitAll: boolean': 'Always holds.',
    'denyAll: boolean': 'Never holds.',
    'anonymous isAnonymous: boolean': 'Whether nobody is signed in.',
    'authenticated isAuthenticated: boolean': 'Whether somebody is signed in.',
    'rememberMe isRememberMe: boolean': 'Whether the user was signed in by a long-lived cookie.',
    'fullyAuthenticated isFullyAuthenticated: boolean': 'Whether the user signed in during this visit.',
    'hasRole(role: text | null): boolean': 'Whether the user has the role, written with or without ROLE_.',
    'hasAnyRole(...roles: text | null): boolean': 'Whether the user has one of the roles.',
    'hasAllRoles(...roles: text | null): boolean': 'Whether the user has each of the roles.',
    'hasAuthority(authority: text | null): boolean': 'Whether the user has the authority of exactly this name.',
    'hasAnyAuthority(...authorities: text | null): boolean': 'Whether the user has one of the authorities.',
    'hasAllAuthorities(...authorities: text | null): boolean': 'Whether the user has each of the authorities.',
    'hasPermission(...args: any | null): boolean': 'Asks the method of this name on the authentication.',
    'hasIpAddress(range: text | null): boolean': 'Cannot be judged, so its rule does not hold.',
  },
);

/** Spring Security's `SecurityExpressionRoot`. Each judges one rule. */
export class RuleRoot {
  readonly #visitor: Visitor;
  readonly #trusted: boolean;
  readonly #needsUser: boolean;
  /** Part of the rule has no answer, so the whole does not hold, whatever `not` and `or` make of that part. */
  #isUndecided = false;

  static {
    verdictOf = (root, result) => {
      if (result !== null && typeof result !== 'boolean') {
        throw new TemplateError(`A security rule must give true or false, not ${kindOf(result)}`);
      }
      return result === true && !root.#isUndecided;
    };
  }

  constructor(visitor: Visitor, trusted: boolean, needsUser = false) {
    this.#visitor = visitor;
    this.#trusted = trusted;
    this.#needsUser = needsUser;
    markHelper(this);
  }

  get authentication(): object {
    // Nobody's properties are all null, so `!principal.blocked` would hold, and so would owning what has no owner.
    this.#isUndecided ||= this.#needsUser && this.anonymous;
    return this.#visitor.shownTo({ trusted: this.#trusted });
  }

  get principal(): unknown {
    return Reflect.get(this.authentication, 'principal');
  }

  get permitAll(): boolean {
    return true;
  }

  get denyAll(): boolean {
    return false;
  }

  get anonymous(): boolean {
    return this.#visitor.isAnonymous;
  }

  get authenticated(): boolean {
    return !this.anonymous;
  }

  get rememberMe(): boolean {
    return this.#visitor.isRemembered;
  }

  get fullyAuthenticated(): boolean {
    return this.authenticated && !this.rememberMe;
  }

  // A getter also answers `isAnonymous()`, and Spring takes all three spellings.
  get isAnonymous(): boolean {
    return this.anonymous;
  }

  get isAuthenticated(): boolean {
    return this.authenticated;
  }

  get isRememberMe(): boolean {
    return this.rememberMe;
  }

  get isFullyAuthenticated(): boolean {
    return this.fullyAuthenticated;
  }

  hasRole(role: unknown): boolean {
    return this.hasAllRoles([role]);
  }

  hasAnyRole(...roles: unknown[]): boolean {
    return this.#names(roles).some((role) => this.#visitor.hasRole(role));
  }

  hasAllRoles(...roles: unknown[]): boolean {
    return this.#names(roles).every((role) => this.#visitor.hasRole(role));
  }

  hasAuthority(authority: unknown): boolean {
    return this.hasAllAuthorities([authority]);
  }

  hasAnyAuthority(...authorities: unknown[]): boolean {
    return this.#names(authorities).some((authority) => this.#visitor.authorities.has(authority));
  }

  hasAllAuthorities(...authorities: unknown[]): boolean {
    return this.#names(authorities).every((authority) => this.#visitor.authorities.has(authority));
  }

  hasPermission(...args: unknown[]): boolean {
    const { authentication } = this.#visitor;
    if (!authentication) return false;
    if (!authentication.hasPermission) {
      return this.#undecided('hasPermission() in a security rule needs that method on the authentication');
    }
    if (!this.#trusted) throw new TemplateError('An untrusted template may not call hasPermission()');
    return verdictOf(this, authentication.hasPermission(...args) ?? null);
  }

  hasIpAddress(_range: unknown): boolean {
    return this.#undecided('hasIpAddress() in a security rule cannot be judged');
  }

  #undecided(reason: string): false {
    this.#isUndecided = true;
    return warnOnce(`${reason}, so the rule does not hold`);
  }

  /** As Spring converts it, a lone text is a list with commas. */
  #names(args: readonly unknown[]): string[] {
    const names = namesIn(args, args.length === 1 && typeof args[0] === 'string', {
      trusted: this.#trusted,
      maxLength: MAX_TEXT_LENGTH,
    });
    this.#isUndecided ||= names === undefined;
    return names ?? [];
  }
}
