import { isPlainObject } from '../../engine/values/kinds.js';
import { messageOf, TemplateError } from '../../errors.js';
import { withCharset } from '../templates/content-types.js';
import { View, type ViewContext, type ViewModel } from '../view.js';
import { templateLocals } from './template-locals.js';

/** A function that Express's `app.engine()` would take. */
export type ExpressEngine = (
  file: string,
  // Engines each declare a type of their own here.
  locals: never,
  callback: (error: unknown, rendered?: string) => void,
) => unknown;

/** @internal What the views of one resolver share. */
export interface EngineSetup {
  readonly engine: ExpressEngine;
  readonly contentType: string;
  readonly staticVariables: ViewModel | undefined;
  readonly cache: boolean;
  /** What Express would pass from `app.set()`. */
  readonly settings: Readonly<Record<string, unknown>>;
}

/** @internal One template file of another engine. */
export class ExpressEngineView extends View {
  override readonly contentType: string;

  constructor(
    private readonly file: string,
    private readonly setup: EngineSetup,
  ) {
    super();
    this.contentType = setup.contentType;
  }

  async render(model: ViewModel, context: ViewContext): Promise<void> {
    const { staticVariables, cache, settings } = this.setup;
    const locals = await templateLocals(model, staticVariables, context);
    locals['cache'] = cache;
    locals['settings'] = settingsBeside(locals['settings'], settings);
    const page = await this.#run(locals).catch((cause: unknown) => {
      throw new TemplateError(messageOf(cause), { template: this.file, cause });
    });
    const { exchange, locale } = context;
    exchange.setHeader('Content-Type', withCharset(exchange.getHeader('content-type') ?? this.contentType));
    exchange.setHeader('Content-Language', locale.tag);
    return exchange.send(page);
  }

  #run(locals: object): Promise<string> {
    return new Promise((resolve, reject) => {
      const result = this.setup.engine(this.file, locals as never, (error, rendered) => {
        if (error) reject(error);
        else if (typeof rendered === 'string') resolve(rendered);
        else reject(new TypeError('The engine called back with neither an error nor a string'));
      });
      if (result instanceof Promise) result.catch(reject);
    });
  }
}

/**
 * Engines find folders and layouts through the local `settings`. A model value of that name is still shown,
 * but must not steer the engine.
 */
function settingsBeside(fromModel: unknown, settings: EngineSetup['settings']): unknown {
  if (fromModel == null) return settings;
  if (typeof fromModel !== 'object' || Array.isArray(fromModel)) return fromModel;
  // The methods of an instance may use #private fields, so they are called on the original.
  const target = isPlainObject(fromModel) ? { ...fromModel } : fromModel;
  return new Proxy(target, {
    get(original, name) {
      if (typeof name === 'string' && Object.hasOwn(settings, name)) return settings[name];
      const value: unknown = Reflect.get(original, name);
      return typeof value === 'function' ? (value.bind(original) as unknown) : value;
    },
  });
}
