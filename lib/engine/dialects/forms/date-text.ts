import { zonedFields } from '../../../i18n/dates/time-zone.js';

const DAY = 86_400_000;

/** A date as an input of that type needs it. Any other input gets ISO too, which binds back in every locale. */
export function dateText(date: Date, type: string, timeZone: string): string {
  if (Number.isNaN(date.getTime())) return '';
  const { year, month, day, hour, minute, second, millisecond } = zonedFields(date, timeZone);
  const yearAndMonth = `${pad(year, 4)}-${pad(month)}`;
  const calendarDay = `${yearAndMonth}-${pad(day)}`;
  if (type === 'date') return calendarDay;
  if (type === 'month') return yearAndMonth;
  if (type === 'week') return weekText(year, month, day);

  const fraction = millisecond === 0 ? '' : `.${pad(millisecond, 3)}`;
  const time = `${pad(hour)}:${pad(minute)}${second === 0 && millisecond === 0 ? '' : `:${pad(second)}${fraction}`}`;
  if (type === 'time') return time;
  if (type === 'datetime-local') return `${calendarDay}T${time}`;
  if (time === '00:00') return calendarDay;
  return type === 'hidden' ? date.toISOString() : `${calendarDay} ${time}`;
}

/** A week belongs to the year of its Thursday. */
function weekText(year: number, month: number, day: number): string {
  const thursday = new Date(0);
  thursday.setUTCFullYear(year, month - 1, day);
  thursday.setUTCDate(day + 3 - ((thursday.getUTCDay() + 6) % 7));
  const newYear = new Date(0).setUTCFullYear(thursday.getUTCFullYear());
  return `${pad(thursday.getUTCFullYear(), 4)}-W${pad(Math.floor((thursday.getTime() - newYear) / DAY / 7) + 1)}`;
}

function pad(value: number, length = 2): string {
  return String(value).padStart(length, '0');
}
