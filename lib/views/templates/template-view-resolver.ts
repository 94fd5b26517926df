import type { TemplateEngine } from '../../engine/template-engine.js';
import { ConfigurationError, messageOf } from '../../errors.js';
import type { Locale } from '../../i18n/locale.js';
import { matchesPattern } from '../../resources/name-pattern.js';
import { checkOptions, TEXT_LIST } from '../../resources/option-rules.js';
import { CACHING_RULES, CachingViewResolver, type CachingViewResolverOptions } from '../caching-view-resolver.js';
import type { ViewResolverHost } from '../view-resolver.js';
import type { View, ViewContext } from '../view.js';
import { contentTypeOf } from './content-types.js';
import { parseFragmentName } from './fragment-names.js';
import { TEMPLATE_VIEW_RULES, TemplateView, type TemplateViewOptions } from './template-view.js';

/** The options of a `TemplateViewResolver`. */
export interface TemplateViewResolverOptions extends CachingViewResolverOptions, TemplateViewOptions {
  /** Patterns, such as `admin/*`, of the only names that it answers. */
  readonly viewNames?: readonly string[];
  /** Patterns of names that it passes on. */
  readonly excludedViewNames?: readonly string[];
}

const RULES = { ...CACHING_RULES, ...TEMPLATE_VIEW_RULES, viewNames: TEXT_LIST, excludedViewNames: TEXT_LIST };

/** Answers with a `TemplateView` if the engine has a template of that name. */
export class TemplateViewResolver extends CachingViewResolver {
  readonly #options: TemplateViewResolverOptions;
  #engine: TemplateEngine | undefined;
  #stopListening: (() => void) | undefined;

  constructor(options: TemplateViewResolverOptions = {}) {
    super(options);
    checkOptions(new.target.name, options, RULES);
    this.#options = options;
  }

  override init({ engine }: ViewResolverHost): void {
    this.#engine = engine;
    this.clearCache();
    this.#stopListening = engine.onInvalidate(() => this.clearCache());
    // A source whose templates may change unannounced may also gain one.
    this.cacheUnresolved =
      this.#options.cacheUnresolved ??
      engine.templateResolver.resolvers.every(({ cacheable, cacheTtlMs }) => cacheable && cacheTtlMs === undefined);
  }

  override close(): void {
    this.#stopListening?.();
  }

  override async explainMiss(name: string, context?: ViewContext): Promise<string> {
    const { template } = parseFragmentName(name);
    if (!this.#answers(template)) return 'left out by its viewNames or excludedViewNames';
    try {
      const lookup = { theme: context?.theme, kind: 'view', maxBytes: Infinity } as const;
      await this.#requireEngine().templateResolver.require(template, lookup);
      return 'the template is there now, but was not when first asked for; call engine.invalidate() after adding one';
    } catch (error) {
      return messageOf(error);
    }
  }

  protected async loadView(name: string, _locale: Locale, theme: string | undefined): Promise<View | null> {
    const { template } = parseFragmentName(name);
    if (!this.#answers(template)) return null;
    const found = await this.#requireEngine().find(template, { theme, viewName: true });
    if (!found) return null;
    const { contentType = contentTypeOf(template, found.templateMode), staticVariables } = this.#options;
    return new TemplateView(name, { contentType, staticVariables });
  }

  /** A template serves every locale. */
  protected override cacheKey(name: string, _locale: Locale, theme: string | undefined): string {
    return theme === undefined && !name.startsWith('"') ? name : JSON.stringify(theme ?? '') + name;
  }

  #answers(template: string): boolean {
    const { viewNames, excludedViewNames } = this.#options;
    const matches = (pattern: string) => matchesPattern(template, pattern);
    return (viewNames?.some(matches) ?? true) && !excludedViewNames?.some(matches);
  }

  #requireEngine(): TemplateEngine {
    if (this.#engine) return this.#engine;
    throw new ConfigurationError('A TemplateViewResolver works only when it is listed in the option viewResolvers');
  }
}
