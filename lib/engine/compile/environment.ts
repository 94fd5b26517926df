import type { TemplateError, TemplateLocation } from '../../errors.js';
import type { SharedEngineOptions } from '../engine-options.js';
import type { Limits } from '../limits.js';
import type { StandardNode } from '../parse/expressions/ast.js';
import type { Node } from '../parse/nodes.js';
import type { Template } from '../parse/template.js';
import type { Render } from '../runtime/render.js';
import type { Unit } from '../runtime/unit.js';
import type { TemplateCache } from '../template-cache.js';
import type { Op } from './code/ops.js';
import type { DialectRegistry } from './dialect-registry.js';
import type { Scope } from './scope.js';
import type { UnitBuilder } from './unit-builder.js';

/** What the compiler needs of its engine. */
export interface Environment {
  readonly limits: Limits;
  readonly dialects: DialectRegistry;
  readonly exposed: ReadonlyMap<string, unknown>;
  /** What `T(…)` and `instanceof` may name. */
  readonly types: ReadonlyMap<string, object>;
  readonly options: SharedEngineOptions;
  /** Hears of each read of a missing name that is close to one that exists. */
  readonly onMissingName: ((miss: MissingName) => void) | undefined;
  readonly templates: TemplateCache;
  readonly units: UnitSource;
  parseExpression(text: string): StandardNode;
  /** Elements, fragments and expressions contain each other; they recurse through here and not through imports. */
  readonly compileNodes: (nodes: readonly Node[], scope: Scope, ops: Op[], unit: UnitBuilder, shows?: Shows) => void;
}

export interface MissingName extends TemplateLocation {
  readonly name: string;
  readonly nearest: string;
  readonly message: string;
}

/** The condition under which a node is shown. */
export type Shows = (node: Node) => string;

/** How to compile one unit. */
export interface UnitPlan {
  /** Equal for plans that give the same code. */
  readonly key: string;
  readonly isPage: boolean;
  readonly output: Scope['output'];
  /** The templates that the plan refers to. */
  readonly templates: readonly Template[];
  readonly parameters: readonly string[];
  build(ops: Op[], unit: UnitBuilder): void;
}

export interface UnitSource {
  isFresh(unit: Unit): boolean;
  get(plan: UnitPlan, render: Render): Unit | Promise<Unit>;
}

/** Hears of each mistake in a template. `dependsOnCaller` is set if a page that inserts it could put that right. */
export type Inspector = (error: TemplateError, dependsOnCaller: boolean) => void;
