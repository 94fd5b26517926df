import { LRUCache } from 'lru-cache';
import type { Dialect } from '../dialect.js';
import type { TemplateEngineOptions } from '../engine-options.js';
import type { Limits } from '../limits.js';
import type { StandardNode } from '../parse/expressions/ast.js';
import { parseStandard } from '../parse/expressions/standard-parser.js';
import type { Template } from '../parse/template.js';
import type { Render, Target } from '../runtime/render.js';
import type { Unit } from '../runtime/unit.js';
import type { TemplateCache } from '../template-cache.js';
import { compileNodes } from './compile-nodes.js';
import { DialectRegistry } from './dialect-registry.js';
import type { Environment, Inspector } from './environment.js';
import { UnitBuilder } from './unit-builder.js';
import { buildPage, pagePlan } from './units/page.js';
import { UnitStore } from './units/unit-store.js';

/** One engine's compiler: parsed templates in, functions out. */
export class Compiler implements Environment {
  readonly dialects: DialectRegistry;
  /** The module adds its providers later, as they may inject the engine. */
  readonly exposed: Map<string, unknown>;
  readonly types: ReadonlyMap<string, object>;
  readonly onMissingName: Environment['onMissingName'];
  readonly units: UnitStore;
  readonly compileNodes = compileNodes;
  /** A short cut to the whole page's unit in each variant, which spares a warm render the making of a key. */
  private readonly pages = new WeakMap<Template, (Unit | undefined)[]>();
  /** A layout and its fragments are compiled again with each page. */
  private readonly expressions = new LRUCache<string, StandardNode>({
    maxSize: 200_000,
    sizeCalculation: (_node, text) => text.length + 1,
  });

  constructor(
    readonly templates: TemplateCache,
    dialects: readonly Dialect[],
    readonly options: TemplateEngineOptions,
    readonly limits: Limits,
    cacheSize: number,
  ) {
    const { expose = {}, types = {}, onMissingName } = options;
    this.dialects = new DialectRegistry(dialects);
    this.exposed = new Map(Object.entries(expose));
    this.types = new Map(Object.entries(types));
    this.onMissingName = onMissingName;
    this.units = new UnitStore(this, cacheSize);
  }

  page(template: Template, selectors: readonly string[], target: Target, render: Render): Unit | Promise<Unit> {
    const rewritesLinks = render.web.rewriteUrl !== undefined;
    const variant = (target === 'string' ? 0 : target === 'bytes' ? 2 : 4) + (rewritesLinks ? 1 : 0);
    const variants = selectors.length === 0 ? this.pages.get(template) : undefined;
    const recent = variants?.[variant];
    if (recent && this.units.isFresh(recent)) return recent;
    const found = this.units.get(pagePlan(template, selectors, target, rewritesLinks), render);
    if (selectors.length === 0 && !(found instanceof Promise)) {
      this.pages.set(template, Object.assign(variants ?? [], { [variant]: found }));
    }
    return found;
  }

  /** Compiles a template for the inspector's sake alone, without any other. */
  inspect(template: Template, inspector: Inspector): void {
    const settings = { isPage: true, rewritesLinks: false, template: () => undefined, inspector };
    buildPage(template.whole, 'string', [], new UnitBuilder(this, settings));
  }

  parseExpression(text: string): StandardNode {
    const known = this.expressions.get(text);
    if (known) return known;
    // A copy, since a slice would keep the whole of a dropped template in memory.
    const own = structuredClone(text);
    const node = parseStandard(own, this.limits);
    this.expressions.set(own, node);
    return node;
  }
}
