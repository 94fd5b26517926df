/** Numbered arguments in a list, or named ones in an object or Map. A list of one object gives both. */
export type MessageValues = readonly unknown[] | Readonly<Record<string, unknown>>;

/** What a reader returns for an argument that was not given. */
export const MISSING = Symbol('missing');

export type ArgumentReader = (values: MessageValues) => unknown;

export function isNumbered(name: string): boolean {
  return /^\d+$/.test(name);
}

/** Reads `0`, `count` or `user.name`. */
export function argumentReader(name: string): ArgumentReader {
  const readWhole = propertyReader(name);
  if (isNumbered(name)) {
    const index = Number(name);
    return (values) => {
      if (!Array.isArray(values)) return readWhole(values);
      return index < values.length ? values[index] : MISSING;
    };
  }
  if (!name.includes('.')) return (values) => readWhole(holderOf(values));

  const [first = '', ...rest] = name.split('.');
  const readFirst = argumentReader(first);
  const steps = rest.map(propertyReader);
  return (values) => {
    const whole = readWhole(holderOf(values));
    return whole === MISSING ? steps.reduce((value, read) => read(value), readFirst(values)) : whole;
  };
}

function holderOf(values: MessageValues): unknown {
  if (!Array.isArray(values)) return values;
  return values.length === 1 && !Array.isArray(values[0]) ? values[0] : undefined;
}

/** Messages can be as untrusted as templates, so they reach no function and nothing that all objects inherit. */
function propertyReader(name: string): (holder: unknown) => unknown {
  if (name in Object.prototype) return () => MISSING;
  return (holder) => {
    if (typeof holder !== 'object' || holder === null) return MISSING;
    if (holder instanceof Map) return holder.has(name) ? holder.get(name) : MISSING;
    const value = (holder as Record<string, unknown>)[name];
    if (value === undefined) return name in holder ? undefined : MISSING;
    return typeof value === 'function' ? MISSING : value;
  };
}
