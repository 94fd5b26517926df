/** No view resolver has a view of that name. The message lists the resolvers that were asked. */
export class ViewNotFoundError extends Error {
  override readonly name = 'ViewNotFoundError';

  constructor(
    readonly viewName: string,
    misses: readonly string[],
  ) {
    super([`No view is named ${JSON.stringify(viewName)}. Asked:`, ...misses.map((miss) => `- ${miss}`)].join('\n'));
  }
}

/** Thrown by a view or view resolver to answer with an HTTP error, such as 406. The client may see the message. */
export class ResponseStatusError extends Error {
  override readonly name = 'ResponseStatusError';

  constructor(
    readonly status: number,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
