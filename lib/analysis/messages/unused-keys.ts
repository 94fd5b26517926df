import { matchesPattern } from '../../resources/name-pattern.js';
import { finding, type Finding } from '../finding.js';
import { spellingsOf, wholeEntriesOf, type MessageFamily } from '../project/message-catalogue.js';
import type { BundlePositions } from './bundle-positions.js';

/** Each key that nothing asks for, once: in the base if it is there. The code is read only if the templates leave any. */
export function unusedKeyFindings(
  families: readonly MessageFamily[],
  asked: ReadonlySet<string>,
  isMentioned: (key: string) => boolean,
  positions: BundlePositions,
): Finding[] {
  const patterns = [...asked].filter((key) => key.includes('*'));
  const isUsed = (key: string): boolean =>
    asked.has(key) || patterns.some((pattern) => matchesPattern(key, pattern)) || isMentioned(key);
  return families.flatMap(({ files }) => {
    const seen = new Set<string>();
    const baseFirst = [...files.filter(({ locale }) => !locale), ...files.filter(({ locale }) => locale)];
    return baseFirst.flatMap((file) =>
      wholeEntriesOf(file).flatMap((entry) => {
        if (seen.has(entry.key)) return [];
        seen.add(entry.key);
        const parts = entry.group ? [...file.byKey.keys()].filter((key) => key.startsWith(`${entry.key}.`)) : [];
        if ([entry.key, ...parts].some((key) => spellingsOf(key, file).some(isUsed))) return [];
        return [finding('unused-key', positions.of(entry), `The message "${entry.key}" is not used`)];
      }),
    );
  });
}
