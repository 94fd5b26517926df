import { ConfigurationError } from '../../errors.js';
import type { AttributeValue, Dialect, DialectAttribute, ElementBuilder } from '../dialect.js';
import { findAttribute, type Attribute, type Element } from '../parse/nodes.js';
import { isMarkupMode } from '../parse/template.js';
import type { HelperSlot } from '../runtime/render.js';

/** A processor that applies to an element, and the attribute that it is for. */
export interface Step {
  readonly precedence: number;
  readonly attribute: Attribute | undefined;
  /** Without the prefix. */
  readonly name: string;
  readonly processor: Processor;
}

/** The steps of an element that are still to run. */
export class PendingSteps {
  private later: Step[];

  constructor(steps: readonly Step[] = []) {
    this.later = steps.toReversed();
  }

  get isEmpty(): boolean {
    return this.later.length === 0;
  }

  take(): Step | undefined {
    return this.later.pop();
  }

  /** Before the element is replaced, as a guard that waits for its turn must not lose it. */
  takeGuards(): Step[] {
    const guards = this.later.filter(({ processor }) => processor.guards).reverse();
    this.later = this.later.filter(({ processor }) => !processor.guards);
    return guards;
  }
}

export interface Processor {
  readonly description?: string;
  readonly takes?: AttributeValue;
  readonly names?: readonly string[];
  readonly precedence?: number;
  readonly guards?: boolean;
  appliesTo?(element: Element, attribute?: Attribute): boolean;
  process(element: ElementBuilder, attribute: DialectAttribute): void;
}

type ScopedHelper = NonNullable<Dialect['scopedHelpers']>[string];

const DEFAULT_PRECEDENCE = 1000;
const FIRST = Number.MIN_SAFE_INTEGER;
const ATTRIBUTE_NAME = /^(?:data-([^-:]+)-|([^:]+):)(.+)$/i;
const REPLACES = /^(?:data-)?(?:th[:-](?:replace|substituteby)|layout[:-](?:replace|decorate|decorator))$/;
const NAMESPACE_REMOVER: Processor = { process: () => {} };

/** Finds the processors and helpers of an engine's dialects. */
export class DialectRegistry {
  readonly helpers = new Map<string, HelperSlot>();
  readonly scopedHelpers = new Map<string, ScopedHelper>();
  /** By `prefix:name`. */
  readonly attributes = new Map<string, Processor[]>();
  readonly elements = new Map<string, Processor[]>();
  /** With whether a namespace of that name may be the application's own. */
  private readonly prefixes = new Map<string, boolean>();

  constructor(dialects: readonly Dialect[]) {
    const isReplaced = ({ prefix }: Dialect): boolean =>
      dialects.some((other) => other?.prefix === prefix && !other.yields);
    for (const dialect of dialects) if (!dialect?.yields || !isReplaced(dialect)) this.add(dialect);
  }

  /** In the order in which they run. */
  stepsFor(element: Element): Step[] {
    const steps: Step[] = [];
    const add = (processors: readonly Processor[] | undefined, name: string, attribute?: Attribute): void => {
      for (const processor of processors ?? []) {
        if (processor.appliesTo?.(element, attribute) === false) continue;
        const isFirst = processor.guards && !(attribute && mayWait(attribute, element));
        steps.push({
          precedence: isFirst ? FIRST : (processor.precedence ?? DEFAULT_PRECEDENCE),
          attribute,
          name,
          processor,
        });
      }
    };
    const isHtml = element.source.mode === 'HTML';
    const nameless = element.key === '' && !isMarkupMode(element.source.mode);
    if (isHtml || !element.key.includes('-') || element.key.includes(':')) {
      const key = nameless ? 'th:block' : element.key;
      add(this.elements.get(key), element.name);
    }
    if (steps.length === 0 && /[:-]/.test(element.key)) {
      // A misspelt guard would show its contents to all, so one that takes the other names does so in any mode.
      const others = this.elements.get(element.key.replace(/[:-].*/, ':*'));
      const isForAll = isHtml && /^\w+:/.test(element.key) && !this.elements.has(element.key);
      add(isForAll ? others : others?.filter((other) => other.guards && 'appliesTo' in other), element.name);
    }
    add(this.elements.get('*'), element.name);
    for (const attribute of element.attributes) {
      if (!attribute.key.includes(':') && !(isHtml && attribute.key.startsWith('data-'))) continue;
      const named = this.attributes.get(attribute.key);
      if (named) {
        add(named, attribute.key.slice(attribute.key.indexOf(':') + 1), attribute);
        continue;
      }
      const [, dataPrefix, prefix = dataPrefix ?? '', name = ''] = ATTRIBUTE_NAME.exec(attribute.key) ?? [];
      if (prefix === 'xmlns' && this.declaresDialect(name, attribute)) add([NAMESPACE_REMOVER], name, attribute);
      else if (this.attributes.has(`${prefix}:${name}`)) add(this.attributes.get(`${prefix}:${name}`), name, attribute);
      else add(this.attributes.get(`${prefix}:*`), attribute.name.slice(-name.length), attribute);
    }
    return steps.sort((first, second) => first.precedence - second.precedence);
  }

  private declaresDialect(prefix: string, { source, value }: Attribute): boolean {
    const mayBeForeign = this.prefixes.get(prefix);
    return mayBeForeign === false || (mayBeForeign === true && (source.mode === 'HTML' || value.includes('thymeleaf')));
  }

  private add(dialect: Dialect): void {
    const prefix: unknown = dialect?.prefix;
    if (typeof prefix !== 'string' || !/^(?:[a-z][a-z\d]*)?$/.test(prefix)) {
      throw new ConfigurationError(
        `The option dialects needs a prefix of lower-case letters and digits, not ${String(prefix)}`,
      );
    }
    if (!prefix && dialect.attributes)
      throw new ConfigurationError('The option dialects has attributes without a prefix');
    this.prefixes.set(prefix, dialect.yields === true);
    const register = (table: Map<string, Processor[]>, key: string, processor: Processor): void => {
      if (typeof processor?.process !== 'function') {
        throw new ConfigurationError(`The option dialects has ${key} without a process function`);
      }
      for (const spelling of new Set([key, key.toLowerCase()]))
        table.set(spelling, [...(table.get(spelling) ?? []), processor]);
    };
    for (const [name, processor] of Object.entries(dialect.attributes ?? {})) {
      register(this.attributes, `${prefix}:${name}`, processor);
    }
    for (const [name, processor] of Object.entries(dialect.elements ?? {})) {
      for (const key of prefix ? [`${prefix}:${name}`, `${prefix}-${name}`] : [name])
        register(this.elements, key, processor);
    }
    for (const [name, make] of Object.entries(dialect.helpers ?? {})) {
      if (typeof make !== 'function') {
        throw new ConfigurationError(
          `The option dialects has the helper #${name}, which must be a function that makes it`,
        );
      }
      this.scopedHelpers.delete(name);
      this.helpers.set(name, { index: this.helpers.get(name)?.index ?? this.helpers.size, make });
    }
    for (const [name, helper] of Object.entries(dialect.scopedHelpers ?? {})) this.scopedHelpers.set(name, helper);
  }
}

/**
 * A guard runs before all else, which may need it. It keeps its own precedence only where it must: after the
 * `th:each` whose variables it may read, and after a `th:case`, which is used up even if it is then hidden.
 */
function mayWait(guard: Attribute, element: Element): boolean {
  if (element.attributes.some(({ key }) => REPLACES.test(key))) return false;
  if (findAttribute(element, 'layout', 'fragment') && !findAttribute(element, 'th', 'each')) return false;
  return /#(?!authentication)|[$*]\{/.test(guard.value) || findAttribute(element, 'th', 'case') !== undefined;
}
