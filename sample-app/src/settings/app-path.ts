import { join } from 'node:path';

/** A path in the sample's folder. The sources and the build lie equally deep in it, so the build copies no assets. */
export function appPath(path: string): string {
  return join(import.meta.dirname, '../..', path);
}
