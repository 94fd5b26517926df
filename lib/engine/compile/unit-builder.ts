import { TemplateError } from '../../errors.js';
import { overLimit } from '../limits.js';
import type { Template } from '../parse/template.js';
import { UnitTables } from './code/unit-tables.js';
import type { Environment, Inspector } from './environment.js';

/** What one compilation is for. */
export interface UnitSettings {
  readonly isPage: boolean;
  readonly rewritesLinks: boolean;
  /** The template, if it is at hand. */
  readonly template: (name: string) => Template | undefined;
  readonly inspector?: Inspector;
}

/** The state of one unit's compilation. */
export class UnitBuilder extends UnitTables {
  readonly templates = new Set<Template>();
  /** Templates that could be compiled in, were they loaded. */
  readonly wanted = new Set<string>();
  readsMessages = false;
  outOfTime = false;
  /** The statements in the function that is being written. */
  size = 0;
  /** The cost of the fragments that have been compiled in. */
  inlined = 0;
  private readonly started = performance.now();

  constructor(
    readonly environment: Environment,
    readonly settings: UnitSettings,
  ) {
    super();
  }

  /** Compiling an untrusted template has the same time limit as rendering it. */
  checkClock(): void {
    const { limits } = this.environment;
    this.outOfTime ||= performance.now() - this.started > limits.untrustedRenderMs;
    if (this.outOfTime) throw new TemplateError(overLimit('untrustedRenderMs', limits));
  }
}
