import { ConfigurationError } from '../../errors.js';

/**
 * @internal Stops the boot when a package has changed a private part that a feature in use relies on.
 * docs/architecture.md lists these parts.
 */
export function requireInternal(found: unknown, feature: string, part: string): asserts found {
  if (found) return;
  throw new ConfigurationError(
    `${feature} needs ${part}, which the installed version lacks. ` +
      'Update nestjs-thymelike, or go back to the version of that package that worked',
  );
}
