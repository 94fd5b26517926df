import { pad } from './date-printer.js';
import type { ZonedFields } from './time-zone.js';

/** The offset as 1 to 5 letters `x` print it: `+01`, `+0100`, `+01:00`, and the last two with seconds if there are any. */
export function printOffset({ offsetMinutes }: Pick<ZonedFields, 'offsetMinutes'>, letters: number): string {
  const size = Math.round(Math.abs(offsetMinutes) * 60);
  const minutes = Math.floor(size / 60) % 60;
  const colon = letters === 3 || letters === 5 ? ':' : '';
  let text = (offsetMinutes < 0 ? '-' : '+') + pad(Math.floor(size / 3600), 2);
  if (letters > 1 || minutes > 0) text += colon + pad(minutes, 2);
  return letters > 3 && size % 60 > 0 ? text + colon + pad(size % 60, 2) : text;
}

/** The offset as the letter `X` prints it, with `Z` for none. */
export function printIsoOffset(fields: ZonedFields, letters: number): string {
  return fields.offsetMinutes === 0 ? 'Z' : printOffset(fields, letters);
}

/** `GMT+1` or `GMT+01:00`, and `GMT` for none. */
export function printGmtOffset(fields: ZonedFields, full: boolean): string {
  if (fields.offsetMinutes === 0) return 'GMT';
  const offset = printOffset(fields, 5);
  return `GMT${full ? offset : offset.replace(/^(.)0/, '$1').replace(/^(.\d+):00$/, '$1')}`;
}
