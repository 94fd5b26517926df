import type { Locale } from '../locale.js';
import { perLocale } from '../memoize.js';
import { type CivilDate, modulo, toEpochDay, weekdayOf } from './civil-days.js';

interface WeekInfo {
  readonly firstDay: number;
  readonly minimalDays?: number;
}

/** How a locale counts weeks: the day on which they start, and how many days a year's first week needs. */
export class WeekRules {
  readonly #firstDay: number;
  readonly #minimalDays: number;

  constructor({ firstDay, minimalDays }: WeekInfo) {
    this.#firstDay = firstDay;
    // Recent versions of Intl leave this out. Where weeks start on Monday, ISO 8601's rule is the usual one.
    this.#minimalDays = minimalDays ?? (firstDay === 1 ? 4 : 1);
  }

  /** 1 for the day on which the week starts. */
  dayOfWeek(isoWeekday: number): number {
    return modulo(isoWeekday - this.#firstDay, 7) + 1;
  }

  weekYear(date: CivilDate): number {
    if (this.#weekSince(date.year + 1, 1, date) > 0) return date.year + 1;
    return this.#weekSince(date.year, 1, date) > 0 ? date.year : date.year - 1;
  }

  weekOfYear(date: CivilDate): number {
    return this.#weekSince(this.weekYear(date), 1, date);
  }

  /** 0 for the days before the month's first week. */
  weekOfMonth(date: CivilDate): number {
    return this.#weekSince(date.year, date.month, date);
  }

  #weekSince(year: number, month: number, date: CivilDate): number {
    const inFirstWeek = toEpochDay(year, month, this.#minimalDays);
    const start = inFirstWeek - this.dayOfWeek(weekdayOf(inFirstWeek)) + 1;
    return Math.floor((toEpochDay(date.year, date.month, date.day) - start) / 7) + 1;
  }
}

export const weekRules: (locale: Locale) => WeekRules = perLocale((locale) => {
  const intl = new Intl.Locale(locale.tag) as { weekInfo?: WeekInfo; getWeekInfo?(): WeekInfo };
  return new WeekRules(intl.getWeekInfo?.() ?? intl.weekInfo ?? { firstDay: 1 });
});
