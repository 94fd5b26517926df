import { ConfigurationError, TemplateError } from '../../errors.js';
import type { Locale } from '../../i18n/locale.js';
import type { MessageResolverChain } from '../../messages/message-resolver-chain.js';
import type { Authentication } from '../authentication.js';
import type { BindingResult } from '../binding/binding-result.js';
import type { Converter } from '../dialect.js';
import type { HelperContext, HelperFactory } from '../helpers/helper-context.js';
import { overLimit, type Limits } from '../limits.js';
import type { Template } from '../parse/template.js';
import { markSession, refuseHostObject } from '../values/access/host-objects.js';
import { checkLength, maxTextLength } from '../values/bounds.js';
import { markHelper, toParameters, toTextIn, type Access } from '../values/index.js';
import { isPlainObject } from '../values/kinds.js';
import type { WebContext } from '../web-context.js';
import type { OutputStream } from './output/output-stream.js';
import { flatten } from './output/quick-strings.js';
import type { PartSearch } from './parts/part-search.js';
import { Witness } from './parts/way.js';
import type { Unit } from './unit.js';
import { UntrustedBudget } from './untrusted-budget.js';
import { Visitor } from './visitor.js';

export interface HelperSlot {
  readonly index: number;
  readonly make: HelperFactory;
}

/** What all renders of one engine share. */
export interface RenderSettings {
  readonly limits: Limits;
  readonly messages: MessageResolverChain;
  readonly converters: readonly Converter[];
  readonly helpers: ReadonlyMap<string, HelperSlot>;
}

/** What cannot be cached, and so is kept for one render. */
interface Transients {
  readonly templates: Map<string, Template>;
  readonly units: Map<string, Unit>;
}

/** What a render makes: a string, a Buffer, or bytes that are sent as it goes on. */
export type Target = 'string' | 'bytes' | 'stream';

/** The state of one render: `r` in generated code. As an `Access` it gives an untrusted template's rights. */
export class Render implements Access {
  readonly trusted = false;
  readonly maxLength: number;
  /** How many fragments are open around the running unit. */
  depth = 0;
  output: OutputStream | undefined = undefined;
  transients: Transients | undefined = undefined;
  budget: UntrustedBudget | undefined = undefined;
  parts: PartSearch | undefined = undefined;
  /** There is one once an element has been passed through. */
  witnessed: Witness | undefined = undefined;
  /** What goes before a link that starts with `/`. */
  readonly root: string;
  private earlier = '';
  /** As the caller gave it. */
  model: object | undefined = undefined;
  private helpers: unknown[] | undefined = undefined;
  private forHelpers: HelperContext | undefined = undefined;
  private forTrusted: Access | undefined = undefined;
  private judged: Visitor | undefined = undefined;
  private parameters: object | undefined = undefined;

  constructor(
    readonly settings: RenderSettings,
    public locale: Locale,
    readonly timeZone: string,
    readonly theme: string | undefined,
    readonly web: WebContext,
    readonly bindingResults: readonly BindingResult[],
    private readonly authentication: Authentication | null | undefined,
  ) {
    this.root = rootOf(web);
    this.maxLength = settings.limits.outputLength;
  }

  get trustedAccess(): Access {
    return (this.forTrusted ??= {
      trusted: true,
      maxLength: this.maxLength,
      timeZone: this.timeZone,
      locale: this.locale,
    });
  }

  get param(): object {
    return (this.parameters ??= toParameters(this.web.param ?? {}));
  }

  /** The web context is asked once, and only by a template that needs to know. */
  get visitor(): Visitor {
    const { authentication, witnessed } = this;
    if (witnessed) witnessed.current.asksUser = true;
    return (this.judged ??= new Visitor(authentication === undefined ? this.web.authentication : authentication));
  }

  get witness(): Witness {
    return (this.witnessed ??= new Witness());
  }

  get helperContext(): HelperContext {
    const { locale, timeZone, web, maxLength } = this;
    return (this.forHelpers ??= { locale, timeZone, web, maxLength });
  }

  helper(slot: HelperSlot): unknown {
    return this.helpers?.[slot.index] ?? this.makeHelper(slot);
  }

  convert(value: unknown): string | null {
    if (value === null || value === undefined) return null;
    for (const converter of this.settings.converters) {
      const text = converter(value, this.helperContext);
      if (text !== undefined) return text;
    }
    return Array.isArray(value) || value instanceof Set
      ? Array.from(value, (item) => this.convert(item)).join(',')
      : toTextIn(value, this);
  }

  keepTransients(): Transients {
    return (this.transients ??= { templates: new Map(), units: new Map() });
  }

  /** An untrusted template starts: time counts from here. */
  startClock(): void {
    if (!this.budget) {
      markSession(this.web.session);
      refuseHostObject(this.model);
    }
    (this.budget ??= new UntrustedBudget(this.settings.limits, () => this.output?.length ?? 0)).start();
  }

  stopClock(): void {
    this.budget?.stop();
  }

  /** For work of an untrusted template that is done out of its turn. */
  clocked<T>(work: () => T): T {
    try {
      this.startClock();
      return work();
    } finally {
      this.stopClock();
    }
  }

  /** Each value of an untrusted template comes through here, with what it took to make. */
  tick<T>(value: T): T {
    this.budget?.tick();
    if (typeof value === 'string' && value.length > this.maxLength) this.refuse('outputLength');
    refuseHostObject(value);
    return value;
  }

  /** Like `tick`, for a list or map that the template puts together, from `source` if it goes through one. */
  collected<T>(value: T, source?: unknown): T {
    this.budget?.noteSize(value, [source]);
    return this.tick(value);
  }

  /** What a dialect has worked out for an untrusted template. It may be the dialect's own business. */
  worked<T>(value: T): T {
    this.budget?.tick();
    return value;
  }

  /** What an untrusted template writes, goes through, or gives to a dialect. */
  given<T>(value: T): T {
    this.budget?.checkInput(value);
    return value;
  }

  /** A value of an untrusted template that is used whole. Only a session that is a plain object could be printed with it. */
  handed<T>(value: T): T {
    if (typeof value === 'object' && isPlainObject(this.web.session)) this.budget?.sizeOf(value);
    return value;
  }

  /** Like `tick`, for what the template put together itself: escaping a long text is one step, and must be quick. */
  built<T>(value: T): T {
    if (typeof value === 'string') checkLength(value.length, maxTextLength(this));
    return this.tick(value);
  }

  /** Joins the pieces of a long output as it grows. */
  setAside(output: string): string {
    flatten(output);
    this.earlier = this.whole(output);
    return '';
  }

  /** The output so far, given what generated code holds of it. */
  whole(output: string): string {
    return this.earlier.length + output.length > this.maxLength ? this.refuse('outputLength') : this.earlier + output;
  }

  refuse(limit: keyof Limits): never {
    throw new TemplateError(overLimit(limit, this.settings.limits));
  }

  private makeHelper({ index, make }: HelperSlot): unknown {
    const helper = make(this.helperContext);
    (this.helpers ??= [])[index] = helper;
    return typeof helper === 'object' && helper !== null ? markHelper(helper) : helper;
  }
}

function rootOf({ contextPath = '', baseUrl }: WebContext): string {
  const path = contextPath.endsWith('/') ? contextPath.slice(0, -1) : contextPath;
  if (!baseUrl) return path;
  const base = baseUrl.endsWith('/') ? baseUrl.slice(0, -1) : baseUrl;
  if (!path) return base;
  if (!URL.canParse(base))
    throw new ConfigurationError(`The option web.baseUrl must be an absolute URL, not "${base}"`);
  return new URL(base).pathname.endsWith(path) ? base : base + path;
}
