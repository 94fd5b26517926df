import type { HelperFactory } from '../helper-context.js';
import { calendars, dates } from './dates.js';
import { numbers } from './numbers.js';
import { temporals } from './temporals.js';

export const formatHelpers: Record<'numbers' | 'dates' | 'calendars' | 'temporals', HelperFactory> = {
  numbers,
  dates,
  calendars,
  temporals,
};
