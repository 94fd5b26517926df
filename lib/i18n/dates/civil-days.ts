// The proleptic Gregorian calendar as integer arithmetic. A year counted from March has its leap day last, which
// makes the lengths of its months regular.

export const DAY_MS = 86_400_000;

const DAYS_IN_400_YEARS = 146_097;
/** From 0000-03-01 to 1970-01-01. */
const EPOCH_OFFSET = 719_468;

export interface CivilDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

/** Days since 1970-01-01. A month or day out of range carries over. */
export function toEpochDay(year: number, month: number, day: number): number {
  const marchYear = year + Math.floor((month - 3) / 12);
  const leapDays = Math.floor(marchYear / 4) - Math.floor(marchYear / 100) + Math.floor(marchYear / 400);
  return marchYear * 365 + leapDays + daysBefore(modulo(month - 3, 12)) + day - 1 - EPOCH_OFFSET;
}

export function fromEpochDay(epochDay: number): CivilDate {
  const cycle = Math.floor((epochDay + EPOCH_OFFSET) / DAYS_IN_400_YEARS);
  const inCycle = epochDay + EPOCH_OFFSET - cycle * DAYS_IN_400_YEARS;
  const leapDays = ((inCycle / 1460) | 0) - ((inCycle / 36_524) | 0) + ((inCycle / 146_096) | 0);
  const years = ((inCycle - leapDays) / 365) | 0;
  const inYear = inCycle - (years * 365 + (years >> 2) - ((years / 100) | 0));
  const marchMonth = ((5 * inYear + 2) / 153) | 0;
  return {
    year: (cycle * 400 + years + (marchMonth < 10 ? 0 : 1)) | 0,
    month: marchMonth < 10 ? marchMonth + 3 : marchMonth - 9,
    day: (inYear - daysBefore(marchMonth) + 1) | 0,
  };
}

/** 1 for Monday to 7 for Sunday. */
export function weekdayOf(epochDay: number): number {
  return modulo(epochDay + 3, 7) + 1;
}

export function daysInMonth(year: number, month: number): number {
  return toEpochDay(year, month + 1, 1) - toEpochDay(year, month, 1);
}

export function dayOfYear({ year, month, day }: CivilDate): number {
  return toEpochDay(year, month, day) - toEpochDay(year, 1, 0);
}

export function modulo(dividend: number, divisor: number): number {
  return ((dividend % divisor) + divisor) % divisor;
}

function daysBefore(marchMonth: number): number {
  return ((153 * marchMonth + 2) / 5) | 0;
}
