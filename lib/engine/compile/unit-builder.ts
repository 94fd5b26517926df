import { TemplateError } from '../../errors.js';
import { overLimit } from '../limits.js';
import type { Template } from '../parse/template.js';
import type { Trace } from '../runtime/failures.js';
import type { Environment, Inspector } from './environment.js';

/** What one compilation is for. */
export interface UnitSettings {
  readonly isPage: boolean;
  readonly rewritesLinks: boolean;
  /** The template if it is at hand, the failure if it could not be loaded, else undefined. */
  readonly template: (name: string) => Template | Error | undefined;
  readonly inspector?: Inspector;
}

/** Collects what the code of one unit refers to. */
export class UnitBuilder {
  readonly references = new Map<unknown, string>();
  readonly traces: Trace[] = [];
  readonly templates = new Set<Template>();
  /** Templates that could be compiled in, were they loaded. */
  readonly wanted = new Set<string>();
  slots = 0;
  readsMessages = false;
  outOfTime = false;
  /** The statements in the function that is being written. */
  size = 0;
  /** The cost of the fragments that have been compiled in. */
  inlined = 0;
  private variables = 0;
  private readonly started = performance.now();

  constructor(
    readonly environment: Environment,
    readonly settings: UnitSettings,
  ) {}

  /** The name by which generated code knows a value. */
  ref(value: unknown): string {
    let name = this.references.get(value);
    if (!name) this.references.set(value, (name = `k${this.references.size}`));
    return name;
  }

  variable(): string {
    return `v${this.variables++}`;
  }

  slot(): number {
    return this.slots++;
  }

  /** The statement that blames what fails next on `trace`. */
  blame(trace: Trace): string {
    const last = this.traces.at(-1);
    if (last?.place !== trace.place || last.via !== trace.via || last.continues !== trace.continues)
      this.traces.push(trace);
    return `at=${this.traces.length - 1};`;
  }

  /** Compiling an untrusted template has the same time limit as rendering it. */
  checkClock(): void {
    const { limits } = this.environment;
    this.outOfTime ||= performance.now() - this.started > limits.untrustedRenderMs;
    if (this.outOfTime) throw new TemplateError(overLimit('untrustedRenderMs', limits));
  }
}
