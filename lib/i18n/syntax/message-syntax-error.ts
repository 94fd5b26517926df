/** A message that cannot be read, such as one with an unclosed `{`. */
export class MessageSyntaxError extends Error {
  override readonly name = 'MessageSyntaxError';

  constructor(
    reason: string,
    readonly pattern: string,
    /** Where in the pattern the mistake is, from 0. */
    readonly offset: number,
    options?: ErrorOptions,
  ) {
    const start = Math.max(0, offset - 40);
    const excerpt =
      (start > 0 ? '...' : '') + pattern.slice(start, offset + 60) + (pattern.length > offset + 60 ? '...' : '');
    super(`${reason} (character ${offset + 1} of "${excerpt}")`, options);
  }
}
