import {
  dateOfMillis,
  dayOfMonth,
  daysFromCivil,
  daysInMonth,
  millisOfTimestamp,
  MILLIS_PER_DAY,
  monthOfDate,
  nanosOfTimestamp,
  timeOfMillis,
  timestampOfParts,
  yearOfDate,
} from './calendar.js';
import type { Exact } from './exact.js';
import { parseZoneOffset, type Zone } from './zone.js';

export function zeroPadded(value: number, width: number): string {
  return value < 0 ? `-${zeroPadded(-value, width)}` : String(value).padStart(width, '0');
}

/** Most rows have the date of the row before. */
const lastFormattedDate = { days: 0, text: '1970-01-01' };

/** '2024-02-29' */
export function formatDate(days: number): string {
  if (days === lastFormattedDate.days) return lastFormattedDate.text;
  const text = `${zeroPadded(yearOfDate(days), 4)}-${zeroPadded(monthOfDate(days), 2)}-${zeroPadded(dayOfMonth(days), 2)}`;
  lastFormattedDate.days = days;
  return (lastFormattedDate.text = text);
}

/** '23:59:00', with `precision` digits of a second. */
export function formatTime(millis: number, precision = 0): string {
  const seconds = Math.floor(millis / 1000);
  const minutes = Math.floor(seconds / 60);
  const clock = `${zeroPadded(Math.floor(minutes / 60), 2)}:${zeroPadded(minutes % 60, 2)}:${zeroPadded(seconds % 60, 2)}`;
  return precision === 0
    ? clock
    : `${clock}.${zeroPadded(millis % 1000, 3)
        .padEnd(precision, '0')
        .slice(0, precision)}`;
}

/** Every row of a window has the same start, end and time. */
const lastFormattedTimes: { value: Exact; precision: number; text: string; instant?: string }[] = [];

function formattedTime(value: Exact, precision: number): (typeof lastFormattedTimes)[number] {
  for (const known of lastFormattedTimes) if (known.value === value && known.precision === precision) return known;
  const made = { value, precision, text: timestampText(value, precision), instant: undefined };
  if (lastFormattedTimes.push(made) > 4) lastFormattedTimes.shift();
  return made;
}

/** '2024-02-29 23:59:00.000', with `precision` digits of a second. As in Flink, it shows more if the value has more. */
export function formatTimestamp(value: Exact, precision: number): string {
  return formattedTime(value, precision).text;
}

function timestampText(value: Exact, precision: number): string {
  const millis = millisOfTimestamp(value, precision);
  const time = timeOfMillis(millis);
  let fraction = zeroPadded(time % 1000, 3);
  if (precision > 3) fraction += zeroPadded(nanosOfTimestamp(value, precision), 6);
  if (precision !== 3) fraction = fraction.replace(/0+$/, '').padEnd(precision, '0');
  return `${formatDate(dateOfMillis(millis))} ${formatTime(time)}${fraction && '.'}${fraction}`;
}

/** '2024-02-29T23:59:00.000Z' */
export function formatInstant(value: Exact, precision: number): string {
  const known = formattedTime(value, precision);
  return (known.instant ??= `${known.text.replace(' ', 'T')}Z`);
}

/** Undefined for a day that the calendar lacks. */
export function validDate(year: number, month: number, day: number): number | undefined {
  const valid = year >= 0 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
  return valid ? daysFromCivil(year, month, day) : undefined;
}

export function validTime(hour: number, minute: number, second: number): number | undefined {
  return hour < 24 && minute < 60 && second < 60 ? ((hour * 60 + minute) * 60 + second) * 1000 : undefined;
}

/** Below zero unless two digits stand here, also as a part of a date. NaN would make all the arithmetic slower. */
function twoDigitsAt(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -10_000;
}

const lastParsedDate = { year: 1970, month: 1, day: 1, days: 0 };

/** The 'yyyy-MM-dd' that starts the text. */
export function parseLeadingDate(text: string): number | undefined {
  if (text.charCodeAt(4) !== 45 || text.charCodeAt(7) !== 45) return undefined;
  const year = twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2);
  const month = twoDigitsAt(text, 5);
  const day = twoDigitsAt(text, 8);
  if (day === lastParsedDate.day && month === lastParsedDate.month && year === lastParsedDate.year)
    return lastParsedDate.days;
  const days = validDate(year, month, day);
  if (days !== undefined) Object.assign(lastParsedDate, { year, month, day, days });
  return days;
}

/**
 * A date, then perhaps a space or T and a time, then perhaps Z or an offset. Text with no offset is read in the zone,
 * or else as it stands. Undefined if it is none of that.
 */
export function parseIsoTimestamp(text: string, precision: number, zone?: Zone): Exact | undefined {
  const date = parseLeadingDate(text);
  if (date === undefined) return undefined;
  let wall = date * MILLIS_PER_DAY;
  let nanos = 0;
  let at = 10;
  if (text.length > at) {
    if ((text[10] !== ' ' && text[10] !== 'T') || text[13] !== ':') return undefined;
    at = text[16] === ':' ? 19 : 16;
    const hour = twoDigitsAt(text, 11);
    const minute = twoDigitsAt(text, 14);
    const second = at === 19 ? twoDigitsAt(text, 17) : 0;
    const time = (hour | minute | second) < 0 ? undefined : validTime(hour, minute, second);
    if (time === undefined) return undefined;
    if (at === 19 && text.length > at && text[at] === '.') {
      for (let weight = 100_000_000; ++at < text.length && weight > 0; weight = (weight / 10) | 0) {
        const digit = text.charCodeAt(at) - 48;
        if (digit < 0 || digit > 9) break;
        nanos += digit * weight;
      }
      if (at === 20) return undefined;
    }
    wall += time + ((nanos / 1_000_000) | 0);
  }
  if (at === text.length) return timestampOfParts(zone ? zone.toInstant(wall) : wall, nanos % 1_000_000, precision);
  const isUtc = at === text.length - 1 && text[at] === 'Z';
  const offset = isUtc ? 0 : parseZoneOffset(text.slice(text[at] === ' ' ? at + 1 : at));
  return offset === undefined ? undefined : timestampOfParts(wall - offset, nanos % 1_000_000, precision);
}
