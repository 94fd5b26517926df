export { currentLocaleContext, runWithLocale, type LocaleContext } from './locale-context.js';
export { Locale, type LocaleInput } from './locale.js';
export { MessageSyntaxError } from './syntax/message-syntax-error.js';
