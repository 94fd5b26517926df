import { DAY_MS } from '../../../i18n/dates/civil-days.js';
import { toMoment } from '../../../i18n/dates/moment.js';
import { parseIso } from '../../../i18n/dates/parse-iso.js';
import { wallTimeOf, type Moment } from '../../../i18n/dates/time-zone.js';
import type { Zone } from '../../../i18n/dates/zone-rules.js';
import { Digits, NUMBER_TEXT, type Cell } from '../table.js';
import { readFormat } from './cell-format.js';

/** @internal What Excel stores. A date is a number of days with a format. */
export interface ExcelCell {
  readonly value: string | number | boolean;
  readonly format?: string | undefined;
  /** In characters, where the format shows something other than the value's text. */
  readonly width?: number;
}

const MOST_DIGITS = 15;
/** Excel's day numbers are wrong before this, as it takes 1900 for a leap year. */
const FIRST_DATE = Date.UTC(1900, 2, 1);
const END_OF_DATES = Date.UTC(10_000, 0, 1);
const DAY_ZERO = Date.UTC(1899, 11, 30);
const END_OF_DAYS = (END_OF_DATES - DAY_ZERO) / DAY_MS;

/** @internal Gives the function that makes the cells of a column with this format. */
export function cellMaker(format: string | undefined, zone: Zone): (cell: NonNullable<Cell>) => ExcelCell {
  const { shows, widthOf } = readFormat(format ?? '');
  const holdsNumbers = format !== undefined && format !== '@';
  const numberCell = (value: number): ExcelCell =>
    // No width helps a number that is no day of Excel's.
    shows === 'date' && !(value >= 0 && value < END_OF_DAYS) ? { value } : { value, format, width: widthOf(value) };
  const dateCell = (moment: Moment | undefined): ExcelCell | undefined => {
    const value = dayNumberOf(moment);
    if (value === undefined) return undefined;
    if (format !== undefined) return numberCell(value);
    const usual = Number.isInteger(value) ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss';
    return { value, format: usual, width: usual.length };
  };
  return (cell) => {
    if (typeof cell === 'boolean') return { value: cell };
    if (typeof cell === 'number') return numberCell(cell);
    if (cell instanceof Date) return dateCell(toMoment(cell, zone)) ?? textCell(cell.toISOString());
    if (cell instanceof Digits) return fitsNumber(cell.text) ? numberCell(Number(cell.text)) : textCell(cell.text);
    // Among dates, `2024` or `20240305` is not a count of days, but `0.75` can only be a part of one.
    const mayBeNumber = shows === 'date' ? cell.startsWith('0.') : holdsNumbers;
    if (mayBeNumber && fitsNumber(cell)) return numberCell(Number(cell));
    return (shows === 'number' ? undefined : dateCell(momentIn(cell, zone))) ?? textCell(cell);
  };
}

/** @internal A string cell is never evaluated. Text like a formula gets the Text format, which keeps it so when edited. */
export function textCell(text: string): ExcelCell {
  return { value: text, format: /^\s*[=+\-@]/.test(text) ? '@' : undefined };
}

function fitsNumber(text: string): boolean {
  if (text.length > 300 || !NUMBER_TEXT.test(text)) return false;
  return text.replace(/[-.]/g, '').replace(/^0+|0+$/g, '').length <= MOST_DIGITS;
}

function momentIn(text: string, zone: Zone): Moment | undefined {
  try {
    return parseIso(text, zone);
  } catch {
    // It names an unknown time zone or too far a year, and so stays text.
    return undefined;
  }
}

/** Excel has no time zones, so a cell holds what the clock shows. Undefined where Excel has no such date. */
function dayNumberOf(moment: Moment | undefined): number | undefined {
  if (moment === undefined || moment.kind === 'monthDay') return undefined;
  const onTheClock = wallTimeOf(moment.fields);
  if (!(onTheClock >= FIRST_DATE && onTheClock < END_OF_DATES)) return undefined;
  const sinceDayZero = onTheClock - DAY_ZERO;
  return (moment.kind === 'time' ? sinceDayZero % DAY_MS : sinceDayZero) / DAY_MS;
}
