import type { Finding } from './finding.js';
import type { TypeCoverage } from './index/template-index.js';
import type { Coverage } from './messages/translations.js';
import type { PortingList } from './templates/porting-list.js';

/** The result of a check. Its fields are those of `--format json`. */
export interface Report {
  readonly templates: number;
  readonly errors: number;
  readonly warnings: number;
  readonly findings: readonly Finding[];
  readonly coverage: readonly Coverage[];
  /** What could not be checked, and why. */
  readonly notes: readonly string[];
  /** Set if a check that was asked for could not be done at all. A note says why. */
  readonly incomplete?: true;
  /** Undefined if types were not checked. */
  readonly types?: TypeCoverage;
  /** In an early report of `--watch`: how many pages are still to be checked. */
  readonly pending?: number;
  /** Under `--spring`. */
  readonly porting?: PortingList;
}

/** One report for the applications of a monorepo, by their names. An error says why one has none. */
export function joinedReport(
  parts: ReadonlyMap<string, Report | Error>,
  findings: Pick<Report, 'errors' | 'warnings' | 'findings'>,
): Report {
  const reports = [...parts.values()].filter((part): part is Report => !(part instanceof Error));
  const typed = reports.flatMap(({ types }) => types ?? []);
  const rows = reports.flatMap(({ coverage }) => coverage);
  const lists = reports.flatMap(({ porting }) => porting ?? []);
  return {
    templates: sum(reports, 'templates'),
    ...findings,
    coverage: [...new Set(rows.map(({ locale }) => locale))].sort().map((locale) => {
      const own = rows.filter((row) => row.locale === locale);
      const [translated, total] = [sum(own, 'translated'), sum(own, 'total')];
      return { locale, translated, total, percent: Math.floor((100 * translated) / total) };
    }),
    notes: [...parts].flatMap(([name, part]) =>
      part instanceof Error ? `${name} is not checked: ${part.message}` : part.notes.map((note) => `${name}: ${note}`),
    ),
    incomplete: reports.length < parts.size || reports.some(({ incomplete }) => incomplete) || undefined,
    types: typed[0] && {
      expressions: sum(typed, 'expressions'),
      judged: sum(typed, 'judged'),
      viewsWithoutModel: [...parts].flatMap(([name, part]) =>
        part instanceof Error ? [] : (part.types?.viewsWithoutModel.map((view) => `${view} (${name})`) ?? []),
      ),
    },
    pending: reports.find(({ pending }) => pending)?.pending,
    porting: lists[0] && {
      beans: lists.flatMap(({ beans }) => beans),
      types: lists.flatMap(({ types }) => types),
      helpers: lists.flatMap(({ helpers }) => helpers),
      dialects: lists.flatMap(({ dialects }) => dialects),
      divisions: lists.flatMap(({ divisions }) => divisions),
    },
  };
}

function sum<Field extends string>(items: readonly Record<Field, number>[], field: Field): number {
  return items.reduce((total, item) => total + item[field], 0);
}
