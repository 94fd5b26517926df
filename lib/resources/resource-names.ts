const LONGEST_NAME = 1024;
/** Markup, control characters and lone surrogates: the text of a string template rather than a name. */
const NOT_IN_A_NAME = /[<>\p{Cc}\p{Cs}]/u;
/** Windows drops the spaces and further dots after "..". */
const PARENT_FOLDER = /^\.\.[. ]*$/;
const THEME_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.@-]{0,254}$/u;

/** The name as a path that stays below any prefix, with single forward slashes; undefined if it cannot be one. */
export function confinedName(name: string): string | undefined {
  if (name.length > LONGEST_NAME || NOT_IN_A_NAME.test(name)) return undefined;
  const segments = name.split(/[/\\]/).filter((segment) => segment !== '' && segment !== '.');
  return segments.some((segment) => PARENT_FOLDER.test(segment)) ? undefined : segments.join('/');
}

/** A theme often comes from a request's host or cookie, so it must be one plain path segment. */
export function isThemeName(theme: string): boolean {
  return THEME_NAME.test(theme);
}

/** `orders/list.html` without its extension: what the names of the files beside a template start with. */
export function stemOf(resourceName: string): string {
  return resourceName.replace(/\.[a-z][a-z\d]*$/i, '');
}
