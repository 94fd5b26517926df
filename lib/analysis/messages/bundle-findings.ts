import { messageOf } from '../../errors.js';
import type { Locale } from '../../i18n/locale.js';
import type { BundleEntry } from '../../messages/bundles/bundle-entry.js';
import { checkEntry, nodesOf, referencesOf } from '../../messages/bundles/entry-syntax.js';
import { closest } from '../../options/did-you-mean.js';
import { finding, type Finding } from '../finding.js';
import { argumentsOf, placeholdersIn } from '../project/message-arguments.js';
import { wholeEntriesOf, type MessageFamily, type MessageFile } from '../project/message-catalogue.js';
import type { BundlePositions } from './bundle-positions.js';
import { filesServing, isEmpty } from './translations.js';

/** What is wrong within the files of a family, whoever uses them. */
export function bundleFindings(family: MessageFamily, defaultLocale: Locale, positions: BundlePositions): Finding[] {
  const findings: Finding[] = [];
  const broken = new Set<BundleEntry>();
  for (const file of family.files) {
    if (file.failure) findings.push(finding('unreadable', positions.of(file.failure), file.failure.reason));
    findings.push(...duplicatesIn(file, positions));
    for (const entry of file.byKey.values()) {
      try {
        checkEntry(entry, file.locale ?? defaultLocale);
        if (!entry.group) findings.push(...slipsIn(entry, positions));
      } catch (error) {
        broken.add(entry);
        for (let part = entry; part.partOf !== undefined; broken.add(part)) part = file.byKey.get(part.partOf)!;
        const message = `The message "${entry.key}" is broken: ${messageOf(error)}`;
        findings.push(finding('broken-pattern', positions.of(entry), message));
      }
    }
  }
  const bases = filesServing(family, defaultLocale).toReversed();
  for (const entry of family.files.flatMap(wholeEntriesOf)) {
    const base = bases.find(({ byKey }) => byKey.has(entry.key))?.byKey.get(entry.key);
    if (!base || base === entry || broken.has(base) || broken.has(entry)) continue;
    if (isEmpty(entry) && !isEmpty(base)) {
      const hint = "Translate it, or set the resolver's option emptyAsMissing to show the base's text.";
      findings.push(
        finding(
          'empty-translation',
          positions.of(entry),
          `The message "${entry.key}" is empty, so the page shows nothing`,
          hint,
        ),
      );
    } else if (referencesOf(base).length + referencesOf(entry).length === 0)
      findings.push(...compare(entry, base, positions));
  }
  return findings;
}

/** What parses, but does not say what its writer thinks. */
function slipsIn(entry: BundleEntry, positions: BundlePositions): Finding[] {
  const { key, pattern } = entry;
  if (!pattern.includes('{')) return [];
  const placeholders = placeholdersIn(nodesOf(entry));
  const findings: Finding[] = [];
  // '{name}' is the way to write braces, but nobody wants them around a number or in a link.
  const quoted = Array.from(
    pattern.matchAll(/'[^'{}]*\{(\d+)\}|=\s*'[^'{}]*\{([\w.]+)\}/g),
    (match) => match[1] ?? match[2],
  );
  const lost = quoted.find((name) => !placeholders.some((node) => node.name === name));
  if (lost !== undefined) {
    const message = `The message "${key}" prints {${lost}} as it is, since apostrophes quote it`;
    findings.push(finding('quoted-argument', positions.of(entry), message, `Write "{${lost}}" or ''{${lost}}''.`));
  }
  const money = placeholders.find((node) => node.type === 'number' && /^currency$|¤/i.test(node.style));
  if (money) {
    const message = `The message "${key}" names no currency, so the same amount is dollars to one reader and euros to another`;
    findings.push(
      finding(
        'currency-format',
        positions.of(entry),
        message,
        `Write {${money.name}, number, ::currency/EUR}, with your currency.`,
      ),
    );
  }
  return findings;
}

function duplicatesIn({ entries }: MessageFile, positions: BundlePositions): Finding[] {
  const latest = new Map<string, BundleEntry>();
  return entries.flatMap((entry) => {
    const earlier = latest.get(entry.key);
    latest.set(entry.key, entry);
    const message = `The key "${entry.key}" is already defined in line ${earlier?.line}. The last one counts`;
    return earlier ? [finding('duplicate-key', positions.of(entry), message)] : [];
  });
}

function compare(translation: BundleEntry, base: BundleEntry, positions: BundlePositions): Finding[] {
  const [own, wanted] = [argumentsOf(translation), argumentsOf(base)];
  const lacking = [...wanted].filter(([name, { printed }]) => printed && !own.has(name)).map(([name]) => `{${name}}`);
  const surplus = [...own.keys()].filter((name) => !wanted.has(name)).map((name) => `{${name}}`);
  if (lacking.length + surplus.length === 0) return [];
  const differences = [
    ...(surplus.length > 0 ? [`has ${surplus.join(', ')}`] : []),
    ...(lacking.length > 0 ? [`lacks ${lacking.join(', ')}`] : []),
  ];
  const message = `The message "${translation.key}" ${differences.join(' and ')}, unlike ${positions.of(base).file}:${base.line}`;
  const isQuoted = lacking.some((placeholder) => translation.pattern.includes(placeholder));
  const found = finding('argument-mismatch', positions.of(translation), message);
  if (isQuoted) return [{ ...found, hint: "Apostrophes quote the argument. Write '' for an apostrophe." }];
  return [surplus[0] ? positions.withWordMeant(found, translation, surplus[0], closest(surplus[0], lacking)) : found];
}
