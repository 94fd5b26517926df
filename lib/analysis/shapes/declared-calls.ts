import {
  isUnknown,
  nameOf,
  presentIn,
  union,
  UNKNOWN,
  type Answer,
  type Shape,
  type Signature,
  type Type,
} from './shape.js';

/** A call of one of the program's own functions, which gets its arguments as they are. */
export function callDeclared(signatures: readonly Signature[], args: readonly Type[]): Answer {
  const candidates = signatures.filter(({ required, most }) => args.length >= required && args.length <= most);
  const misfitOf = (signature: Signature): number => args.findIndex((type, at) => !fits(type, signature.parameter(at)));
  const fitting = candidates.filter((signature) => misfitOf(signature) < 0);
  if (fitting[0]) return { type: union(...fitting.map((signature) => signature.result())), guard: fitting[0].guard };
  const [nearest] = candidates;
  if (!nearest) return { type: UNKNOWN, complaint: `expected ${countOf(signatures)}, not ${args.length}` };
  const at = misfitOf(nearest);
  const wanted = nameOf(presentIn(nearest.parameter(at)));
  return {
    type: nearest.result(),
    complaint: `argument ${at + 1} is ${nameOf(args[at]!)}, not ${wanted}`,
    argument: at,
  };
}

function countOf(signatures: readonly Signature[]): string {
  const counts = signatures.map(({ required, most }) =>
    required === most ? `${most}` : most === Infinity ? `${required} or more` : `${required} to ${most}`,
  );
  const text = [...new Set(counts)].join(' or ');
  return `${text} ${text === '1' ? 'argument' : 'arguments'}`;
}

/** Whether some value of the type can be passed. */
function fits(given: Type, wanted: Type, depth = 0): boolean {
  const [values, choices] = [presentIn(given), presentIn(wanted)];
  if (values.length === 0 || choices.length === 0 || isUnknown(given) || isUnknown(wanted)) return true;
  return values.some((value) => choices.some((choice) => shapeFits(value, choice, depth)));
}

function shapeFits(value: Shape, wanted: Shape, depth: number): boolean {
  if (value.id === wanted.id || (value.builtIn && value.kind === 'object') || value.kind === 'function') return true;
  if (wanted.kind === 'object') {
    const required = wanted.declared?.requiredNames() ?? [];
    if (value.kind !== 'object' && value.kind !== 'map') return describes(wanted, value);
    const has = (name: string): unknown => value.declared?.property(name) ?? value.declared?.indexed();
    return value.kind === 'map' || required.every(has) || value.declared?.subtypes().includes(wanted) === true;
  }
  if (value.kind !== wanted.kind) return false;
  if (value.item && wanted.item) return depth > 1 || fits(value.item(), wanted.item(), depth + 1);
  const areLiterals = value.literal !== undefined && wanted.literal !== undefined && value.kind !== 'boolean';
  return !areLiterals || value.literal === wanted.literal;
}

/** Whether an interface, such as `{ length: number }`, asks for no more than a text, list or date has. */
export function describes({ kind, declared }: Shape, value: Shape): boolean {
  const has = (name: string): unknown => name in prototypeOf(value) || value.declared?.property(name);
  return kind === 'object' && declared !== undefined && declared.requiredNames().every(has);
}

const PROTOTYPES: Partial<Record<Shape['kind'], object>> = {
  text: String.prototype,
  number: Number.prototype,
  date: Date.prototype,
  list: Array.prototype,
  set: Set.prototype,
  map: Map.prototype,
};

/** What JavaScript gives a value of this kind. */
export function prototypeOf({ kind }: Shape): object {
  return PROTOTYPES[kind] ?? Object.prototype;
}
