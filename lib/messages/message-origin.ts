import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConfigurationError } from '../errors.js';
import type { MessageOriginClass } from './message-types.js';

const directories = new WeakMap<object, string>();

/**
 * Says where a class's own messages are: `ClassName.properties`, `ClassName_de.properties` and so on. This is how a
 * library or dialect ships messages. Pass `import.meta.dirname`, `__dirname` or a file URL.
 */
export function MessageOrigin(directory: string | URL): (target: MessageOriginClass) => void {
  if (typeof directory !== 'string' && !(directory instanceof URL)) {
    throw new ConfigurationError(`MessageOrigin needs a folder as a string or a file URL, not ${String(directory)}`);
  }
  const isUrl = directory instanceof URL || directory.startsWith('file:');
  const path = resolve(isUrl ? fileURLToPath(directory) : directory);
  return (target) => {
    directories.set(target, path);
  };
}

/** @internal */
export function originClassOf(origin: object | undefined): MessageOriginClass | undefined {
  return (typeof origin === 'function' ? origin : origin?.constructor) as MessageOriginClass | undefined;
}

/**
 * @internal The basenames of the bundles of a class and then of each superclass. A class that is not decorated shares
 * the folder of its nearest superclass that is, or else of its nearest subclass.
 */
export function originBasenames(origin: MessageOriginClass): string[] {
  const lineage: MessageOriginClass[] = [];
  for (let type: unknown = origin; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
    if (type.name) lineage.push(type as MessageOriginClass);
  }
  const folders = lineage.map((type) => directories.get(type));
  return lineage.flatMap((type, index) => {
    const folder = folders.slice(index).find(Boolean) ?? folders.findLast(Boolean);
    return folder === undefined ? [] : [join(folder, type.name)];
  });
}
