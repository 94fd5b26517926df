import type { Locale } from '../locale.js';
import { badPattern, splitQuoted } from '../pattern-text.js';
import { type DateDialect, type DatePrinter, joinPrinters } from './date-printer.js';
import { LETTERS } from './pattern-letters.js';

/** Fixed text, or a letter with the number of times that it stands in a row. `[` and `]` count as letters. */
export type DateToken = string | { readonly letter: string; readonly count: number };

export function readDatePattern(pattern: string, dialect: DateDialect): DateToken[] {
  const token = dialect === 'java.time' ? /([A-Za-z])\1*|([[\]])|[^A-Za-z[\]]+/g : /([A-Za-z])\1*|[^A-Za-z]+/g;
  return splitQuoted(pattern, 'date').flatMap(({ text, quoted }) =>
    quoted
      ? [text]
      : Array.from(text.matchAll(token), ([run, letter, bracket]): DateToken => {
          const symbol = letter ?? bracket;
          return symbol === undefined ? run : { letter: symbol, count: run.length };
        }),
  );
}

export function compileDatePattern(pattern: string, locale: Locale, dialect: DateDialect): DatePrinter {
  const tokens = readDatePattern(pattern, dialect);
  const alone = tokens.filter((token) => typeof token !== 'string').length === 1;
  const pieces: (string | DatePrinter)[] = [];
  let padWidth = 0;
  for (const token of tokens) {
    if (typeof token === 'string') {
      pieces.push(token);
      continue;
    }
    const { letter, count } = token;
    // Every field has a value, so an optional section is always printed.
    if (letter === '[' || letter === ']') continue;
    if (letter === 'p' && dialect === 'java.time') {
      padWidth = count;
      continue;
    }
    const compile = LETTERS[dialect][letter];
    if (compile === undefined) {
      throw badPattern('date', pattern, `"${letter}" is not a pattern letter. Quote text, as in yyyy-MM-dd'T'HH:mm`);
    }
    const printer = compile({ count, locale, dialect, alone });
    if (printer === undefined) throw badPattern('date', pattern, `"${letter.repeat(count)}" has no meaning`);
    pieces.push(padded(printer, padWidth));
    padWidth = 0;
  }
  return joinPrinters(pieces);
}

function padded(printer: DatePrinter, width: number): DatePrinter {
  return width === 0 ? printer : (fields) => printer(fields).padStart(width);
}
