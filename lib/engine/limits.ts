import { ConfigurationError } from '../errors.js';

/** What a template may cost. Going over one of these is a `TemplateError` that names it. */
export interface Limits {
  /** The size of a template. Default 5 MB. */
  readonly templateBytes: number;
  /** How deeply a template's elements nest. Default 1,000. */
  readonly elementDepth: number;
  /** How deeply an expression nests. Default 100. */
  readonly expressionDepth: number;
  /** How deeply fragments insert each other. Default 100. */
  readonly fragmentDepth: number;
  /** The characters of output that `process` buffers. Default 64 M. */
  readonly outputLength: number;
  /** The milliseconds that untrusted templates may compute in one render. Default 2,000. */
  readonly untrustedRenderMs: number;
}

const MEGABYTE = 1024 * 1024;

const DEFAULT_LIMITS: Limits = {
  templateBytes: 5 * MEGABYTE,
  elementDepth: 1000,
  expressionDepth: 100,
  fragmentDepth: 100,
  outputLength: 64 * MEGABYTE,
  untrustedRenderMs: 2000,
};

const EXCESSES: Readonly<Record<keyof Limits, string>> = {
  templateBytes: 'The template size',
  elementDepth: 'The element depth',
  expressionDepth: 'The expression depth',
  fragmentDepth: 'The fragment depth',
  outputLength: 'The buffered output',
  untrustedRenderMs: 'The rendering time of an untrusted template',
};

/** @internal */
export function overLimit(name: keyof Limits, limits: Limits): string {
  return `${EXCESSES[name]} is over the limit of ${limits[name]} (limits.${name})`;
}

/** @internal */
export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new ConfigurationError(`Unknown option limits.${name}. Known: ${Object.keys(DEFAULT_LIMITS).join(', ')}`);
    }
    if (typeof value !== 'number' || !(value > 0)) {
      throw new ConfigurationError(`The option limits.${name} must be a positive number, not ${String(value)}`);
    }
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(entries) };
}
