import { pad } from './date-printer.js';
import { printIsoOffset } from './offsets.js';
import { fieldsAt, type Moment, type ZonedFields } from './time-zone.js';
import { zoneOf } from './zone-rules.js';

/** A moment as the `toString` of its java.time class prints it. */
export function isoText({ kind, fields }: Moment): string {
  switch (kind) {
    case 'date':
      return dateText(fields);
    case 'time':
      return timeText(fields);
    case 'yearMonth':
      return dateText(fields).slice(0, -3);
    case 'monthDay':
      return `-${dateText(fields).slice(-6)}`;
    case 'dateTime':
      return `${dateText(fields)}T${timeText(fields)}`;
    case 'zoned': {
      const region = fields.zone.intlName === undefined ? '' : `[${fields.zone.id}]`;
      return `${dateText(fields)}T${timeText(fields)}${printIsoOffset(fields, 5)}${region}`;
    }
    case 'instant': {
      const utc = fieldsAt(fields.time, zoneOf('UTC'), fields.nanosecond % 1e6);
      return `${dateText(utc)}T${timeText(utc).padEnd(8, ':00')}Z`;
    }
  }
}

function dateText({ year, month, day }: ZonedFields): string {
  return `${year > 9999 ? '+' : ''}${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}

function timeText({ hour, minute, second, nanosecond }: ZonedFields): string {
  const fraction = nanosecond === 0 ? '' : `.${pad(nanosecond, 9).replace(/(?:000)+$/, '')}`;
  return `${pad(hour, 2)}:${pad(minute, 2)}${second === 0 && nanosecond === 0 ? '' : `:${pad(second, 2)}${fraction}`}`;
}
