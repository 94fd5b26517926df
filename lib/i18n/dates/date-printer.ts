import type { ZonedFields } from './time-zone.js';

export type DatePrinter = (fields: ZonedFields) => string;

/** Whose rules to follow: SimpleDateFormat's, or those of DateTimeFormatter, which has more letters and Latin digits. */
export type DateDialect = 'java.text' | 'java.time';

const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, '0'));

export function pad(number: number, width: number): string {
  if (number < 0) return `-${pad(-number, width)}`;
  const text = (width === 2 ? TWO_DIGITS[number] : undefined) ?? `${number}`;
  return text.length < width ? text.padStart(width, '0') : text;
}

/** Joins fixed text and printers into one printer. */
export function joinPrinters(pieces: readonly (string | DatePrinter)[]): DatePrinter {
  const printers: DatePrinter[] = [];
  const texts = [''];
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      texts[printers.length] += piece;
    } else {
      printers.push(piece);
      texts.push('');
    }
  }
  return (fields) => {
    let text = texts[0]!;
    for (let index = 0; index < printers.length; index++) text += printers[index]!(fields) + texts[index + 1]!;
    return text;
  };
}
