import type { InjectionToken, Type } from '@nestjs/common';
import type { PdfOptions } from '../documents/index.js';
import type { ContentNegotiationOptions } from '../documents/negotiation/index.js';
import type { Authentication } from '../engine/authentication.js';
import type { Converter, Dialect } from '../engine/dialect.js';
import type { SharedEngineOptions } from '../engine/engine-options.js';
import type { LocaleInput } from '../i18n/locale.js';
import type { MessageResolver } from '../messages/message-resolver.js';
import type { TemplateResolver } from '../resources/template-resolver.js';
import type { FlashStore } from '../views/flash/flash-store.js';
import type { LocaleResolver } from '../views/locales/locale-resolver.js';
import type { SharedModel } from '../views/model/shared-model.js';
import type { PlatformRequest } from '../views/request/exchange.js';
import type { ViewNameTranslator } from '../views/resolution/view-name-translator.js';
import type { ViewResolver } from '../views/resolution/view-resolver.js';
import type { ResourceOptions } from '../views/static/static-resources.js';
import type { ViewName } from '../views/view.js';

/** An instance, or an injectable class: its provider if it is one, else a new instance with its dependencies. */
export type InstanceOrClass<T> = T | Type<T>;

/** The options of `ThymeLikeModule`. With none, it serves `templates/*.html` with `i18n/messages*`, in English. */
export interface ThymeLikeOptions extends SharedEngineOptions {
  /** Where `templates/`, `i18n/` and the folders of `resources` start. Default: the working directory. */
  readonly root?: string;
  /** Where templates come from. Replaces the default, which reads `templates/*.html`. */
  readonly templateResolvers?: readonly InstanceOrClass<TemplateResolver>[];
  /** Where messages come from. Replaces the default: files beside the templates, then `i18n/messages*`. */
  readonly messageResolvers?: readonly InstanceOrClass<MessageResolver>[];
  /** Joins the built-in links. A `TemplateViewResolver` comes last unless the list has one. */
  readonly viewResolvers?: readonly InstanceOrClass<ViewResolver>[];
  /** Joins the standard, form and layout dialects. */
  readonly dialects?: readonly InstanceOrClass<Dialect>[];
  /** Gives the text for `${{value}}`. */
  readonly converters?: readonly (Converter | InstanceOrClass<{ convert: Converter }>)[];
  /** What `@name` reaches in a trusted template: a provider's token, or an object. */
  readonly expose?: Readonly<Record<string, InjectionToken | object>>;
  /** Read by templates as `${application.name}`. */
  readonly application?: object;

  readonly locale?: LocaleOptions;
  /** For requests whose locale resolvers name none. */
  readonly timeZone?: string;
  /** Names the theme or tenant whose templates a request prefers. */
  theme?(this: void, request: PlatformRequest): string | null | undefined;

  /** The path that a proxy strips before it passes a request on, or `true` to read `X-Forwarded-Prefix`. */
  readonly proxyPrefix?: string | boolean;
  /** Routes without a controller, by path. */
  readonly viewControllers?: Readonly<Record<string, ViewName | number | ViewControllerOptions>>;
  /** Folders of static files, by the path that they are served under. */
  readonly resources?: Readonly<Record<string, string | ResourceOptions>>;
  readonly sharedModels?: readonly InstanceOrClass<SharedModel>[];
  readonly viewNameTranslator?: InstanceOrClass<ViewNameTranslator>;
  /** `false` makes redirects 303 instead of 302. */
  readonly redirectHttp10Compatible?: boolean;
  /** If given, the only hosts that `redirect:` may name: `example.com`, `example.com:8443` or `*.example.com`. */
  readonly redirectHosts?: readonly string[];
  readonly flash?: FlashOptions;
  /** The defaults of every `@Form`. */
  readonly forms?: { readonly whitelist?: boolean };
  /** `false` leaves every error to Nest. */
  readonly errorViews?: boolean | ErrorViewOptions;
  /** Sends Nest's own `@Render`, `res.render` and `reply.view` through the view resolvers first. */
  readonly plainRender?: boolean;
  readonly contentNegotiation?: boolean | ContentNegotiationOptions;
  readonly pdf?: PdfOptions;
  /** Gives the hidden field for each form with `th:action` that posts to the application. */
  csrf?(
    this: void,
    request: PlatformRequest,
    response: unknown,
  ): { name: string; value: string; headerName?: string } | null | undefined;
  /** Tells `sec:` and `shiro:` who is signed in; null for nobody. Default: made from `request.user`. */
  authentication?(this: void, request: PlatformRequest): Authentication | null | undefined;
  /** Shows edits at once, reloads open pages, and shows template errors, with their source, to anyone. Default false. */
  readonly dev?: boolean | DevOptions;
}

/** The option `dev`. Giving it turns development mode on. */
export interface DevOptions {
  /** `false` adds no script to pages, so they do not reload themselves. */
  readonly reload?: boolean;
  /** More files and folders to watch, such as those that a resolver or message loader of your own reads. */
  readonly watch?: readonly string[];
  /** Patterns, such as `config.*`, of the message keys that the pseudo-locales leave as they are. */
  readonly verbatimKeys?: readonly string[];
}

/** The option `locale`. */
export interface LocaleOptions {
  /** Default: the first supported locale, else `en`. */
  readonly default?: LocaleInput;
  /** Default: any. */
  readonly supported?: readonly LocaleInput[];
  /** Replaces the default: `?lang=`, then the cookie `lang`, then `Accept-Language`. */
  readonly resolvers?: readonly InstanceOrClass<LocaleResolver>[];
  /** Puts the language in each page's path, as `/de/orders`. With `except-default`, the default language has none. */
  readonly urlPrefix?: 'always' | 'except-default';
  /** Paths, such as `/api`, that get no language under `urlPrefix`, each with all that is below it. */
  readonly unprefixed?: readonly string[];
}

/** An entry of the option `viewControllers`. With nothing set, the path names the view. */
export interface ViewControllerOptions {
  readonly view?: ViewName;
  /** A URL, as after `redirect:`. */
  readonly redirect?: string;
  /** Whether the redirect carries the request's query along. */
  readonly keepQuery?: boolean;
  /** Alone, it is the whole answer. */
  readonly status?: number;
}

/** The option `flash`. */
export interface FlashOptions {
  /** Default `cookie`. */
  readonly store?: 'cookie' | 'session' | InstanceOrClass<FlashStore>;
  /** Signs the cookie. Of several, the first signs and all verify. Default: a random one for each process. */
  readonly secret?: string | readonly string[];
  /** The cookie's name, or the session's property. Default `flash`. */
  readonly name?: string;
  /** How long values wait for the request after the redirect. Default 180. */
  readonly maxAgeSeconds?: number;
}

/** The option `errorViews`. */
export interface ErrorViewOptions {
  /** Gives error views `exception`, `trace` and every error's message. Default: only if NODE_ENV is `development`. */
  readonly details?: boolean;
}
