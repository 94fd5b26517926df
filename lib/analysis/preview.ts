import type { Converter } from '../engine/dialect.js';
import type { ProcessOptions } from '../engine/engine-options.js';
import { TemplateEngine } from '../engine/template-engine.js';
import { TemplateNotFoundError } from '../errors.js';
import { didYouMean } from '../options/did-you-mean.js';
import { isRecord } from '../options/option-rules.js';
import { instanceOf } from './project/config-module.js';
import type { Project } from './project/project.js';
import { listTemplateFolders } from './project/template-files.js';

/** Renders one of a project's templates, given by its name or its file, without the application. */
export async function preview(
  project: Project,
  template: string,
  model: object,
  options: ProcessOptions,
): Promise<string> {
  const files = listTemplateFolders(project).templates;
  const file = files.find(({ path }) => path === project.files.resolve(template));
  // The longest name has the extension, so it is this file and not its namesake of another kind.
  const name = file?.names.at(-1) ?? template;
  const web = { ...options.web, application: project.options?.application };
  const engine = engineFor(project);
  try {
    return await engine.process(name, model, { ...options, theme: options.theme ?? file?.theme, web, viewName: true });
  } catch (error) {
    const names = files.flatMap((known) => known.names);
    const hint = error instanceof TemplateNotFoundError && error.line === undefined && didYouMean(name, names);
    throw hint ? new TemplateNotFoundError(`There is no template "${name}". ${hint}`) : error;
  } finally {
    await engine.close();
  }
}

function engineFor({
  options = {},
  templateResolvers,
  messageResolvers,
  dialects,
  defaultLocale,
}: Project): TemplateEngine {
  const { timeZone, limits, types, strict, converters = [], expose = {} } = options;
  return new TemplateEngine({
    templateResolvers,
    messageResolvers,
    dialects,
    converters: converters.flatMap(toConverters),
    // A token means nothing without Nest.
    expose: Object.fromEntries(Object.entries(expose).filter(([, value]) => typeof value === 'object')),
    locale: defaultLocale,
    timeZone,
    limits,
    types,
    strict,
  });
}

function toConverters(entry: unknown): Converter[] {
  if (typeof entry === 'function' && !(isRecord(entry.prototype) && /^class\b/.test(String(entry)))) {
    return [entry as Converter];
  }
  const converter = instanceOf(entry) as { convert: Converter } | undefined;
  return converter ? [(value, context) => converter.convert(value, context)] : [];
}
