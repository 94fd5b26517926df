import { isAbsolute, resolve } from 'node:path';
import { templateAt } from '../../engine/parse/template.js';
import { didYouMean } from '../../options/did-you-mean.js';
import { findingVia, positionOf, type Finding } from '../finding.js';
import { keysOf, type MessageCatalogue, type MessageFamily } from '../project/message-catalogue.js';
import { chainOf, identityOf, patternOf, type Callers } from '../templates/callers.js';
import type { Inspection, Visit } from '../templates/inspection.js';
import { locationOf, Surroundings } from '../templates/surroundings.js';

/** A template asks for a message. */
export interface KeyUse extends Visit {
  /** With `*` for each computed part. */
  readonly key: string;
  readonly isComputed: boolean;
  /** The template copes if there is no such message. */
  readonly isOptional: boolean;
}

export function keyUsesIn(inspection: Inspection, callers: Callers): KeyUse[] {
  const called = inspection
    .all('helperCalls')
    .filter(({ helper, method }) => helper === 'messages' && /msg/i.test(method))
    .map(({ args: [key], method, ...visit }) => {
      const isComputed = typeof key !== 'string';
      return { ...visit, key: isComputed ? '*' : key, isComputed, isOptional: method.includes('OrNull') };
    });
  const written = inspection.all('messages').map(({ key, place, stack, via }) => {
    return { place, stack, via, key: patternOf(key), isComputed: key.includes(undefined), isOptional: false };
  });
  return [...written, ...called].filter((use) => !use.isComputed || !callers.isStandIn(use));
}

/** The keys that a template asks for in vain. */
export function undefinedKeyFindings(
  uses: readonly KeyUse[],
  catalogue: MessageCatalogue,
  callers: Callers,
): Finding[] {
  const everywhere = new Set(catalogue.defaults.keys());
  const besideTemplates = new Map<string, MessageFamily[]>();
  for (const family of catalogue.families) {
    for (const key of keysOf(family)) {
      if (family.owner === 'application') everywhere.add(key);
      else if (family.owner === 'template') besideTemplates.set(key, [...(besideTemplates.get(key) ?? []), family]);
    }
  }
  const hints = new Map<string, string | undefined>();
  const reported = new Set<string>();
  return uses.flatMap((use) => {
    const { key, stack } = use;
    if (use.isComputed || use.isOptional || everywhere.has(key)) return [];
    const stems = stack.flatMap(({ loaded }) => loaded.neighbourhoods ?? []).map(({ stem }) => stem);
    const owners = besideTemplates.get(key) ?? [];
    // The messages beside a template in memory are not in the catalogue.
    if (stems.some((stem) => !isAbsolute(stem) || owners.some((owner) => owner.stem === resolve(stem)))) return [];
    const identity = `${identityOf(use.place)} ${key} ${owners.length > 0 ? stack[0]?.name : ''}`;
    if ((use.via && reported.has(identity)) || isGuarded(use)) return [];
    const chain = chainOf(use);
    if (owners.length > 0 && !callers.isCertain(stack[0]!, chain)) return [];
    reported.add(identity);
    const report = (words: string, hint: string | undefined): Finding[] => [
      findingVia('undefined-key', chain.map(positionOf), `The message "${key}" is ${words}`, hint),
    ];
    if (owners[0]) return report(`not defined for ${stack[0]?.name}`, onlyIn(owners[0], key));
    if (!hints.has(key)) hints.set(key, didYouMean(key, [...everywhere, ...besideTemplates.keys()]));
    return report('not defined', hints.get(key));
  });
}

/** The template first asks whether the message exists, or whether its caller gave a key at all. */
function isGuarded({ key, place }: KeyUse): boolean {
  const { conditions, attribute } = new Surroundings(templateAt(place), locationOf(place));
  const isNoKey = key === '' || (/(?:^|[._-])(?:null|false|)$/.test(key) && !attribute.includes(key));
  return conditions.some((condition) => isNoKey || (condition.includes('OrNull') && condition.includes(key)));
}

function onlyIn({ files }: MessageFamily, key: string): string {
  const { shownPath = '' } = files.find(({ byKey }) => byKey.has(key)) ?? {};
  return `It is in ${shownPath}, which only that template and the fragments in it can see.`;
}
