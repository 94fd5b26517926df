import {
  MemoryTemplateResolver,
  StandardMessageResolver,
  TemplateEngine,
  TemplateError,
} from 'nestjs-thymelike/engine';
import { expect } from 'vitest';

/** `templates` is the text of `main`, or several templates by name. Those named `db:…` are untrusted. */
export function engineFor(templates, { messages = {}, mode, cacheable = true, ...options }: any = {}) {
  const all = Object.entries<string>(typeof templates === 'string' ? { main: templates } : templates);
  const resolver = (trusted) =>
    new MemoryTemplateResolver({
      templates: Object.fromEntries(all.filter(([name]) => name.startsWith('db:') !== trusted)),
      templateMode: mode,
      cacheable,
      trusted,
    });
  return new TemplateEngine({
    templateResolvers: [resolver(true), resolver(false)],
    messageResolvers: [new StandardMessageResolver({ defaultMessages: messages })],
    ...options,
  });
}

export function render(
  templates,
  model = {},
  { web, locale, selectors, timeZone, name = 'main', ...options }: any = {},
) {
  return engineFor(templates, options).process(name, model, { web, locale, selectors, timeZone });
}

export async function failureOf(work: Promise<unknown>): Promise<TemplateError> {
  const outcome = await work.catch((error) => error);
  expect(outcome).toBeInstanceOf(TemplateError);
  return outcome as TemplateError;
}
