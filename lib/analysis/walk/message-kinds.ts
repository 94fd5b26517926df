import type { Template } from '../../engine/parse/template.js';
import { MessageSyntaxError } from '../../i18n/syntax/message-syntax-error.js';
import { stemOf } from '../../resources/resource-names.js';
import { argumentsOf, type MessageArgument } from '../project/message-arguments.js';
import type { MessageCatalogue, MessageFamily } from '../project/message-catalogue.js';

type Arguments = ReadonlyMap<string, MessageArgument>;

const NONE: Arguments = new Map();
const known = new WeakMap<MessageFamily, Map<string, Arguments | undefined>>();

/** What the translations of a key do with their arguments. A template's own bundle comes before the application's. */
export function messageArguments({ families }: MessageCatalogue, key: string, stack: readonly Template[]): Arguments {
  const stems = stack.map(({ loaded }) => stemOf(loaded.resourceName));
  const nearby = families.filter(({ owner, stem }) => owner === 'template' && stems.includes(stem));
  for (const family of [...nearby, ...families.filter(({ owner }) => owner === 'application')]) {
    const byKey = known.get(family) ?? new Map<string, Arguments | undefined>();
    known.set(family, byKey);
    if (!byKey.has(key)) byKey.set(key, argumentsIn(family, key));
    const found = byKey.get(key);
    if (found) return found;
  }
  return NONE;
}

function argumentsIn({ files }: MessageFamily, key: string): Arguments | undefined {
  const entries = files.flatMap(({ byKey, aliasPrefix = '' }) => {
    return byKey.get(key) ?? (key.startsWith(aliasPrefix) && byKey.get(key.slice(aliasPrefix.length))) ?? [];
  });
  const all = new Map<string, MessageArgument>();
  for (const entry of entries.filter((one) => one !== false)) {
    try {
      for (const [name, argument] of argumentsOf(entry)) {
        if ((all.get(name)?.kind ?? 'any') === 'any') all.set(name, argument);
      }
    } catch (error) {
      if (!(error instanceof MessageSyntaxError)) throw error;
    }
  }
  return entries.some(Boolean) ? all : undefined;
}
