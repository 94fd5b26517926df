import { relative, resolve } from 'node:path';
import { printPosition, type Finding } from '../analysis/finding.js';
import type { TypeCoverage } from '../analysis/index/template-index.js';
import type { Coverage } from '../analysis/messages/translations.js';
import { withSlashes } from '../analysis/project/files.js';
import type { Report } from '../analysis/report.js';
import type { Need, PortingList } from '../analysis/templates/porting-list.js';

export function printReport(report: Report): string {
  const blocks = withLocalesJoined(report.findings).map((found) => `${printFinding(found)}\n\n`);
  return harmless(blocks.join('')) + printEnding(report);
}

/** The report as GitHub Actions' workflow commands, which annotate the lines of a pull request. */
export function printAnnotations(report: Report): string {
  // The runner would obey a command in a file's name or in a note too.
  const ending = printEnding(report)
    .replace(/^(\s*):(?=:)/gm, '$1: ')
    .replaceAll('##[', '## [');
  return [...report.findings.map(printAnnotation), ending].join('\n');
}

function printAnnotation({ severity, code, file, line, column, message, hint, insertedFrom = [] }: Finding): string {
  // GitHub counts from the repository's root, wherever the command runs.
  const path = withSlashes(relative(process.env.GITHUB_WORKSPACE ?? '.', resolve(file)));
  const text = [message, ...insertedFrom.map((at) => `inserted from ${printPosition(at)}`), ...(hint ? [hint] : [])];
  const place = `file=${path.replace(/[%\r\n:,]/g, encodeURIComponent)},line=${line},col=${column}`;
  return `::${severity} ${place},title=${code}::${text.join('\n').replace(/[%\p{Cc}]/gu, encodeURIComponent)}`;
}

/** All that follows the findings. */
function printEnding({ templates, errors, warnings, coverage, notes, types, porting }: Report): string {
  const total = `${counted(templates, 'template')} checked: ${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
  const blocks = [
    ...(coverage.length > 0 ? [printCoverage(coverage)] : []),
    ...notes.map((note) => `Note: ${note}`),
    [...(types ? printTypeCoverage(types) : []), total].join('\n'),
    ...(porting ? printPortingList(porting) : []),
  ];
  return harmless(`${blocks.join('\n\n')}\n`);
}

/** An excerpt must not steer the terminal. */
function harmless(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}

/** One line for each locale, as a new language lacks every key. */
function withLocalesJoined(findings: readonly Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.flatMap((found) => {
    const { locale } = found;
    if (locale === undefined) return found;
    if (seen.has(locale)) return [];
    seen.add(locale);
    const keys = findings.flatMap((other) => (other.locale === locale && other.keys) || []);
    const message = `${keys.length} messages are not translated to ${locale}: ${listed(keys, 5)}`;
    return keys.length === 1 ? found : { ...found, message, excerpt: undefined, hint: undefined };
  });
}

function printTypeCoverage({ expressions, judged, viewsWithoutModel }: TypeCoverage): string[] {
  const share = expressions > 0 ? ` (${Math.floor((100 * judged) / expressions)}%)` : '';
  return [
    `Judged by their types: ${judged} of ${counted(expressions, 'expression')}${share}`,
    ...(viewsWithoutModel.length > 0 ? [`No known model: ${listed(viewsWithoutModel, 20)}`] : []),
  ];
}

function printPortingList({ beans, types, helpers, dialects, divisions }: PortingList): string[] {
  const rowsOf = (needs: readonly Need[]): string[] =>
    needs.map(({ name, count }) => `${String(count).padStart(5)}  ${name}`);
  const sections = [
    ['Beans to supply, with the option expose:', rowsOf(beans)],
    ['Types to supply, with the option types:', rowsOf(types)],
    ['Helpers to supply, with a dialect:', rowsOf(helpers)],
    ['Dialect prefixes to supply:', rowsOf(dialects)],
    [
      'Divisions that drop the remainder in Java if both sides are integers, and keep it here:',
      divisions.map((at) => `  ${printPosition(at)}`),
    ],
  ] as const;
  const blocks = sections.filter(([, rows]) => rows.length > 0).map(([title, rows]) => [title, ...rows].join('\n'));
  return blocks.length > 0 ? ['Porting list', ...blocks] : ['Porting list: nothing is left to supply.'];
}

function listed(names: readonly string[], most: number): string {
  const more = names.length > most ? ` and ${names.length - most} more, which --format json lists` : '';
  return names.slice(0, most).join(', ') + more;
}

function printFinding(found: Finding): string {
  const { severity, code, message, excerpt, hint, insertedFrom = [] } = found;
  const details = [
    ...(excerpt?.split('\n') ?? []),
    ...insertedFrom.map((position) => `inserted from ${printPosition(position)}`),
    ...(hint ? [hint] : []),
  ];
  return [`${printPosition(found)}: ${severity}: ${message} [${code}]`, ...details].join('\n  ');
}

function printCoverage(coverage: readonly Coverage[]): string {
  const width = Math.max('Locale'.length, ...coverage.map(({ locale }) => locale.length));
  const row = (locale: string, ...figures: (string | number)[]): string =>
    locale.padEnd(width) + figures.map((figure) => String(figure).padStart(12)).join('');
  return [
    row('Locale', 'Translated', 'Missing', 'Coverage'),
    ...coverage.map(({ locale, translated, total, percent }) =>
      row(locale, translated, total - translated, `${percent}%`),
    ),
  ].join('\n');
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
