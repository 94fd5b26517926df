import { messageOf, TemplateError, TemplateNotFoundError, type TemplateLocation } from '../../errors.js';
import type { Place } from '../parse/source-text.js';

/** A place, and the insertions that lead to it from the start of its unit. */
export interface Trace {
  readonly place: Place;
  readonly via: Trace | undefined;
  /** The unit called here goes on with the same template, so the place is no link in a fragment chain. */
  readonly continues?: boolean;
}

/** Thrown by code that knows its place better than the unit's own record does. */
export class PlacedFailure extends Error {
  constructor(
    readonly failure: unknown,
    readonly trace: Trace,
  ) {
    super(messageOf(failure));
  }
}

/** Makes whatever was thrown a `TemplateError` with a place. It is copied, as renders may share one failed load. */
export function placeFailure(failure: unknown, trace: Trace | undefined): unknown {
  if (failure instanceof PlacedFailure) return placeFailure(failure.failure, failure.trace);
  if (!trace) return failure;
  const { source, offset } = trace.place;
  const fragmentChain = locationsOf(trace.via);
  if (!(failure instanceof TemplateError)) {
    return new TemplateError(messageOf(failure), { ...source.locate(offset), fragmentChain, cause: failure });
  }
  const Kind = failure instanceof TemplateNotFoundError ? TemplateNotFoundError : TemplateError;
  const kept = { diagnosis: failure.diagnosis, ...('cause' in failure && { cause: failure.cause }) };
  const { reason, template, line, column, excerpt } = failure;
  if (line === undefined) return new Kind(reason, { ...source.locate(offset), fragmentChain, ...kept });
  const longerChain = [...failure.fragmentChain, ...(trace.continues ? fragmentChain : locationsOf(trace))];
  return new Kind(reason, { template, line, column, excerpt, fragmentChain: longerChain, ...kept });
}

function locationsOf(innermost: Trace | undefined): TemplateLocation[] {
  const locations: TemplateLocation[] = [];
  for (let trace = innermost; trace; trace = trace.via) {
    const { template, line, column } = trace.place.source.locate(trace.place.offset);
    locations.push({ template, line, column });
  }
  return locations;
}

export function raise(failure: unknown): never {
  throw failure;
}
