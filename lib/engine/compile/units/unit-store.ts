import { LRUCache } from 'lru-cache';
import { TemplateError } from '../../../errors.js';
import { Template } from '../../parse/template.js';
import { Tables } from '../../runtime/messages/messages.js';
import type { Render } from '../../runtime/render.js';
import type { Unit } from '../../runtime/unit.js';
import { waits, type Op } from '../code/ops.js';
import { printBody } from '../code/print.js';
import type { Environment, UnitPlan, UnitSource } from '../environment.js';
import { writesBytes } from '../scope.js';
import { UnitBuilder } from '../unit-builder.js';

type Loads = Map<string, Template | Error>;

const UNITS_PER_TEMPLATE = 4;
const TRANSIENT_UNITS = 256;

/** Compiles units, and keeps them while their templates are cached. */
export class UnitStore implements UnitSource {
  private readonly units: LRUCache<string, Unit>;
  private readonly compiling = new Map<string, Promise<Unit>>();

  constructor(
    private readonly environment: Environment,
    cacheSize: number,
  ) {
    this.units = new LRUCache({ max: cacheSize * UNITS_PER_TEMPLATE });
  }

  get size(): number {
    return this.units.size;
  }

  isFresh(unit: Unit): boolean {
    const { epoch } = this.environment.templates;
    if (unit.epoch !== epoch) {
      unit.epoch = epoch;
      unit.expires = unit.templates.reduce((earliest, { expires }) => Math.min(earliest, expires), Infinity);
    }
    return unit.expires === Infinity || unit.expires > performance.now();
  }

  get(plan: UnitPlan, render: Render): Unit | Promise<Unit> {
    const kept = this.units.get(plan.key);
    if (kept && this.isFresh(kept)) return kept;
    const transient = render.transients?.units.get(plan.key);
    if (transient) return transient;
    // A render that starts after an invalidation must not share what was begun before it.
    const key = `${this.environment.templates.invalidations} ${plan.key}`;
    const compiled = this.compiling.get(key) ?? this.compile(plan, render, new Map());
    if (compiled instanceof Promise && !this.compiling.has(key)) {
      const forget = (): boolean => this.compiling.delete(key);
      this.compiling.set(key, compiled);
      compiled.then(forget, forget);
    }
    return compiled;
  }

  clear(): void {
    this.units.clear();
  }

  /** Compiling is synchronous. It names the templates that it lacked; they are loaded, and it starts again. */
  private compile(plan: UnitPlan, render: Render, loads: Loads): Unit | Promise<Unit> {
    const { templates } = this.environment;
    const lasts = plan.templates.every(({ loaded }) => loaded.cacheable);
    const unit = new UnitBuilder(this.environment, {
      isPage: plan.isPage,
      rewritesLinks: render.web.rewriteUrl !== undefined,
      template: (name) => {
        const found = loads.get(name) ?? templates.peek(name, render.theme, 'fragment');
        if (found) loads.set(name, found);
        return found instanceof Template && (found.loaded.cacheable || !lasts) ? found : undefined;
      },
    });
    for (const template of plan.templates) unit.templates.add(template);
    const ops: Op[] = [];
    plan.build(ops, unit);
    const missing = [...unit.wanted].filter((name) => !loads.has(name));
    if (missing.length === 0) return this.keep(plan.key, linkOrRefuse(ops, plan, unit), render);
    const load = async (name: string): Promise<void> => {
      try {
        loads.set(name, await templates.forRender(name, render));
      } catch (failure) {
        loads.set(name, failure as Error);
      }
    };
    return Promise.all(missing.map(load)).then(() => this.compile(plan, render, loads));
  }

  private keep(key: string, unit: Unit, render: Render): Unit {
    if (this.isFresh(unit)) {
      this.units.set(key, unit);
    } else {
      const { units } = render.keepTransients();
      if (units.size >= TRANSIENT_UNITS) units.clear();
      units.set(key, unit);
    }
    return unit;
  }
}

/** Within the limits, thousands of conditions on one element can still be more than V8 nests. */
function linkOrRefuse(ops: readonly Op[], plan: UnitPlan, unit: UnitBuilder): Unit {
  try {
    return link(ops, plan, unit);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    const template = plan.templates.at(-1)?.name;
    throw new TemplateError(`The template is too complex to compile: ${cause.message}`, { template, cause });
  }
}

function link(ops: readonly Op[], { parameters, output }: UnitPlan, unit: UnitBuilder): Unit {
  const body = printBody(ops, unit, writesBytes(output));
  const table = unit.slots > 0 ? `const x=${unit.ref(new Tables(unit.slots))}.for(r);` : '';
  const constants = [...unit.references.values()].map((name, index) => `${name}=k[${index}]`).join(',');
  const head = `function${waits(body) ? '*' : ''} render(${['r', 'o', 'm', ...parameters].join(',')})`;
  // oxlint-disable-next-line typescript/no-implied-eval -- making functions of templates is this file's job
  const make = new Function('k', `"use strict";const ${constants};return (${head}{${table}${body}})`);
  const templates = [...unit.templates];
  return {
    run: make([...unit.references.keys()]) as Unit['run'],
    waits: waits(body),
    templates,
    messageSources: unit.readsMessages ? templates.map(({ loaded }) => loaded) : undefined,
    expires: 0,
    epoch: -1,
  };
}
