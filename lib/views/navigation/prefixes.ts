/** @internal */
export const REDIRECT_PREFIX = 'redirect:';
/** @internal */
export const FORWARD_PREFIX = 'forward:';

/** @internal Whether a view name is a redirect or a forward. */
export function isNavigation(name: string): boolean {
  return name.startsWith(REDIRECT_PREFIX) || name.startsWith(FORWARD_PREFIX);
}
