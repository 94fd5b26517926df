import { AsyncLocalStorage } from 'node:async_hooks';
import { checkTimeZone } from './dates/time-zone.js';
import { Locale, type LocaleInput } from './locale.js';

/** The locale and time zone of the request or job that is running. */
export interface LocaleContext {
  locale: Locale;
  /** Undefined stands for the configured default. */
  timeZone: string | undefined;
}

const storage = new AsyncLocalStorage<LocaleContext>();

/** The context of the running request or `runWithLocale` call; undefined outside both. */
export function currentLocaleContext(): LocaleContext | undefined {
  return storage.getStore();
}

/** @internal */
export function runInLocaleContext<T>(context: LocaleContext, work: () => T): T {
  return storage.run(context, work);
}

/**
 * Runs `work`, and all that it awaits, in a locale. For cron jobs, queue consumers and mail to other people.
 * Without `timeZone`, that of the surrounding context stays.
 */
export function runWithLocale<T>(locale: LocaleInput, work: () => T, options: { readonly timeZone?: string } = {}): T {
  const timeZone = options.timeZone === undefined ? storage.getStore()?.timeZone : checkTimeZone(options.timeZone);
  return storage.run({ locale: Locale.of(locale), timeZone }, work);
}
