import { isAbsolute, resolve } from 'node:path';
import type { Locale } from '../../i18n/locale.js';
import { isNumbered } from '../../i18n/syntax/argument-readers.js';
import { MessageSyntaxError } from '../../i18n/syntax/message-syntax-error.js';
import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import { closest, didYouMean } from '../../options/did-you-mean.js';
import type { Finding } from '../finding.js';
import type { TemplateIndex } from '../index/template-index.js';
import { findingAt } from '../index/verdicts.js';
import { argumentsOf } from '../project/message-arguments.js';
import { keysOf, spellingsOf, type MessageCatalogue, type MessageFamily } from '../project/message-catalogue.js';
import type { Occurrence, Problem, Visit } from '../walk/visit.js';
import { filesServing } from './translations.js';

/** Holds the messages that templates ask for against the bundles. */
export class KeyUses {
  private readonly everywhere: Set<string>;
  private readonly besideTemplates = new Map<string, MessageFamily[]>();
  /** The arguments of each message, by the stem of its template, or `''`, and its key. */
  private readonly needs = new Map<string, Map<string, string[]>>();

  constructor({ families, defaults }: MessageCatalogue, defaultLocale: Locale) {
    this.everywhere = new Set(defaults.keys());
    for (const family of families.filter(({ owner }) => owner !== 'class')) {
      for (const key of keysOf(family)) {
        if (family.owner === 'application') this.everywhere.add(key);
        else this.besideTemplates.set(key, [...(this.besideTemplates.get(key) ?? []), family]);
      }
      const names = new Map<string, string[]>();
      for (const file of filesServing(family, defaultLocale).toReversed()) {
        for (const entry of file.byKey.values())
          for (const key of spellingsOf(entry.key, file)) names.set(key, namesIn(entry));
      }
      this.needs.set(family.stem, names);
    }
  }

  /** The keys that a template asks for in vain. */
  undefinedKeys(uses: readonly Visit[], index: TemplateIndex): Finding[] {
    const { everywhere, besideTemplates } = this;
    const reported = new Set<Occurrence>();
    return uses.flatMap((visit) => {
      const { occurrence, scope } = visit;
      const key = occurrence.name;
      if (visit.use === 'optional' || everywhere.has(key)) return [];
      if (key.includes('*')) {
        const problem = reported.has(occurrence) ? undefined : this.misspeltStart(key);
        reported.add(occurrence);
        return problem ? findingAt(visit, problem) : [];
      }
      const owners = besideTemplates.get(key) ?? [];
      // The messages beside a template in memory are not in the catalogue.
      if (stemsOf(visit).some((stem) => !isAbsolute(stem) || owners.some((one) => one.stem === resolve(stem))))
        return [];
      if (owners[0] ? !index.isCertain(visit) : scope.via && reported.has(occurrence)) return [];
      reported.add(occurrence);
      const message = `The message "${key}" is not defined`;
      const problem = owners[0]
        ? { message: `${message} for ${scope.stack[0]!.name}`, advice: onlyIn(owners[0], key) }
        : { message, meant: closest(key, [...everywhere, ...besideTemplates.keys()]) };
      return findingAt(visit, { code: 'undefined-key', ...problem });
    });
  }

  /** Of a computed key that no message fits, where some would but for a typo before the computed part. */
  private misspeltStart(pattern: string): Omit<Problem, 'when'> | undefined {
    const start = pattern.slice(0, pattern.indexOf('*'));
    const keys = [...this.everywhere, ...this.besideTemplates.keys()];
    if (!/.{3}[._-]$/.test(start) || keys.some((key) => key.startsWith(start))) return undefined;
    const parts = start.split(start.at(-1)!).length - 1;
    const starts = keys.map(
      (key) => key.split(start.at(-1)!).slice(0, -1).slice(0, parts).join(start.at(-1)) + start.at(-1),
    );
    const advice = didYouMean(start, new Set(starts));
    return advice ? { code: 'undefined-key', message: `No message starts with "${start}"`, advice } : undefined;
  }

  /** Each `#{key}` that gives its message fewer arguments than it has places. */
  missingArguments(uses: readonly Visit[]): Finding[] {
    return uses.flatMap((visit) => {
      const [{ args, use }, key] = [visit, visit.occurrence.name];
      if (!args || (args.length === 0 && use !== 'shown')) return [];
      const stems = this.needs.size > 1 ? stemsOf(visit).map((stem) => resolve(stem)) : [];
      const names = [...stems, ''].map((stem) => this.needs.get(stem)?.get(key)).find(Boolean) ?? [];
      // One object holds any number of named arguments.
      const missing = names.filter((name) => (isNumbered(name) ? Number(name) >= args.length : args.length === 0));
      if (missing.length === 0) return [];
      const message = `The message "${key}" is given no value for ${missing.map((name) => `{${name}}`).join(', ')}`;
      return findingAt(visit, { code: 'missing-arguments', message, advice: `Write #{${key}(…)}.` });
    });
  }
}

function stemsOf({ scope }: Visit): string[] {
  return scope.stack.flatMap(({ loaded }) => loaded.neighbourhoods ?? []).map(({ stem }) => stem);
}

function onlyIn({ files }: MessageFamily, key: string): string {
  const { shownPath = '' } = files.find(({ byKey }) => byKey.has(key)) ?? {};
  return `It is in ${shownPath}, which only that template and the fragments in it can see.`;
}

function namesIn(entry: BundleEntry): string[] {
  try {
    return entry.group || entry.pattern.includes('{') ? [...argumentsOf(entry).keys()] : [];
  } catch (error) {
    if (error instanceof MessageSyntaxError) return [];
    throw error;
  }
}
