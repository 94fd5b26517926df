import type { Locale } from '../i18n/locale.js';

/** A bundle that cannot be read, or a broken pattern in one. The message names the file, and the line and key if known. */
export class MessageBundleError extends Error {
  override readonly name = 'MessageBundleError';
  readonly file: string;
  readonly line: number | undefined;
  readonly key: string | undefined;

  constructor(
    /** What went wrong, without the place. */
    readonly reason: string,
    { file, line, key, cause }: { file: string; line?: number | undefined; key?: string; cause?: unknown },
  ) {
    const place = `${key === undefined ? '' : `message "${key}" in `}${file}${line === undefined ? '' : `, line ${line}`}`;
    super(`${reason} (${place})`, cause === undefined ? undefined : { cause });
    this.file = file;
    this.line = line;
    this.key = key;
  }
}

/** No resolver has the key, and the option `missingKey` is `'throw'`. */
export class MissingMessageError extends Error {
  override readonly name = 'MissingMessageError';

  constructor(
    readonly key: string,
    readonly locale: Locale,
  ) {
    super(`There is no message "${key}" for the locale ${locale.tag}`);
  }
}
