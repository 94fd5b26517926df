import {
  buildLink,
  checkSegments,
  encodeScalar,
  isScriptUrl,
  layOutLink,
  NO_VALUE,
  rewritePath,
  SCRIPT_LINK,
  type LinkLayout,
} from '../../runtime/links.js';
import { escapeLinkInHandler } from '../../runtime/output/scripts.js';
import { escapeUriQueryParam } from '../../values/index.js';
import { escaped } from '../code/ops.js';
import { choice, code, concat, constant, constantText, EMPTY, isText, LINK_ROOT, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { isNumber } from './operations.js';
import type { Translation } from './translation.js';

type Parameter = readonly [name: Value, value: Value | undefined];

/** A path of our own whose first segment the template wrote, so that no value can make it start with `//`. */
const ANCHORED = /^\/(?:$|[^/\\\s{])/;

/** A `{name}` beside another or beside a dot, where only the finished path shows whether it has a segment of dots. */
const SHARES_SEGMENT = /\}\{|(?:^|[/}])(?:\.|%2e)+\{|\}(?:\.|%2e)+(?:$|[/{])/i;

/** Turns `@{…}` into a concatenation where its shape is known, and into a call where it is not. */
export function compileLink(base: Value, parameters: readonly Parameter[], { at, use }: Translation): Value {
  const isRoute = use === 'route';
  const known = isRoute ? undefined : (knownBaseLink(base, parameters, at) ?? splicedPathLink(base, parameters, at));
  const link = known ?? generalLink(base, parameters, at, isRoute);
  return use === 'handler' ? escaped(link, escapeLinkInHandler, at.unit) : link;
}

function leadingText(base: Value): string {
  return constantText(base.kind === 'concat' ? base.parts[0] : base) ?? '';
}

function generalLink(base: Value, parameters: readonly Parameter[], at: Emitter, isRoute = false): Value {
  const local = /^\/(?!\/)/.test(leadingText(base));
  const pairs = parameters.flatMap(([name, value]) => [name, value ?? constant(NO_VALUE)]);
  return code(at.call(buildLink, 'r', at.unit.ref({ local, isRoute }), base, ...pairs), 'string');
}

function splicedPathLink(base: Value, parameters: readonly Parameter[], at: Emitter): Value | undefined {
  const start = leadingText(base);
  const fits = parameters.length === 0 && start.length > 1 && ANCHORED.test(start) && !at.unit.settings.rewritesLinks;
  return fits ? concat([LINK_ROOT, base]) : undefined;
}

function knownBaseLink(base: Value, parameters: readonly Parameter[], at: Emitter): Value | undefined {
  const text = constantText(base)?.trim();
  const names = parameters.flatMap(([name]) => constantText(name) ?? []);
  if (text === undefined || new Set(names).size < parameters.length) return undefined;
  const local = ANCHORED.test(text.replace(/[?#].*/s, ''));
  if (!local && !/^(?:[\w.?#-]|\/\/)[^{]*$|^https?:\/\//.test(text)) return undefined;
  if (isScriptUrl(text)) return at.failure(SCRIPT_LINK);
  const layout = layOutLink(text, names, false);
  const filled = [...layout.path, ...layout.query, ...layout.hash].filter((piece) => typeof piece !== 'string');
  // A value that fills two places is still worked out once.
  if (filled.length + layout.remaining.length > names.length) return undefined;
  if (SHARES_SEGMENT.test(text.replace(/[?#].*/s, ''))) return undefined;
  const assemble = (given: readonly Parameter[]): Value => {
    const link = assembleLink(layout, new Map(given.map(([name, value]) => [constantText(name), value])), at);
    if (!local) return concat([link.path, link.rest]);
    const path = at.unit.settings.rewritesLinks ? code(at.call(rewritePath, 'r', link.path), 'string') : link.path;
    return concat([LINK_ROOT, path, link.rest]);
  };
  if (parameters.every(([, value]) => isScalar(value))) return assemble(parameters);
  return {
    ...code(at.js(generalLink(base, parameters, at)), 'string'),
    unfold(hold) {
      const held = parameters.map(([name, value]): Parameter => [name, value && hold(value)]);
      const tests = held.flatMap(([, value]) => (!value || isScalar(value) ? [] : `typeof ${at.js(value)}!=="object"`));
      return choice(tests.length > 0 ? `(${tests.join('&&')})` : 'true', assemble(held), generalLink(base, held, at));
    },
  };
}

function isScalar(value: Value | undefined): boolean {
  return !value || value.kind === 'constant' || isText(value) || isNumber(value);
}

function assembleLink(
  layout: LinkLayout,
  values: ReadonlyMap<string | undefined, Value | undefined>,
  at: Emitter,
): { path: Value; rest: Value } {
  const encoded = (name: string, encode: (text: string) => string, encodeWritten = encode): Value => {
    const value = values.get(name) ?? EMPTY;
    if (value.kind === 'constant') return constant(encodeScalar(value.value, encodeWritten));
    return code(at.call(encodeScalar, value, at.unit.ref(encode)), 'string');
  };
  const fill = (pieces: LinkLayout['path']): Value =>
    concat(
      pieces.map((piece) =>
        typeof piece === 'string' ? constant(piece) : encoded(piece.name, piece.encode, piece.encodeWritten),
      ),
    );
  const isWholeSegment = (index: number): boolean =>
    /(?:^|\/)$/.test(layout.path[index - 1] as string) && /^(?:$|\/)/.test(layout.path[index + 1] as string);
  const path = layout.path.map((piece, index) =>
    typeof piece === 'string' || !isWholeSegment(index)
      ? piece
      : { ...piece, encode: (text: string) => checkSegments(piece.encode(text), 0) },
  );
  const query = fill(layout.query);
  const added = layout.remaining.flatMap((name, index) => [
    constant((index === 0 && constantText(query) === '' ? '?' : '&') + escapeUriQueryParam(name)),
    ...(values.get(name) ? [constant('='), encoded(name, escapeUriQueryParam)] : []),
  ]);
  return { path: fill(path), rest: concat([query, ...added, fill(layout.hash)]) };
}
