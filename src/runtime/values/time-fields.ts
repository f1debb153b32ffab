import {
  addMonthsToDate,
  dateOfMillis,
  daysFromCivil,
  floorModulo,
  MILLIS_PER_DAY,
  monthOfDate,
  monthsOfDate,
  timeOfMillis,
} from './calendar.js';
import { divideFloor, multiplyExact, powerOfTen, type Exact } from './exact.js';
import { doubleToBigint } from './integers.js';

/** Flink divides toward zero here, so a time before 1970 counts as the next day. */
export function truncatedDate(millis: number): number {
  return Math.trunc(millis / MILLIS_PER_DAY) + 0;
}

/** The hour, minute, second or millisecond. As in Flink, it is negative before 1970. */
export function clockField(millis: number, unit: number, cycle: number): number {
  return Math.trunc((millis % cycle) / unit) + 0;
}

export type CalendarUnit = 'YEAR' | 'QUARTER' | 'MONTH' | 'WEEK';

/** Weeks start on Sunday. */
export function floorDate(days: number, unit: CalendarUnit): number {
  if (unit === 'WEEK') return days - floorModulo(days + 4, 7);
  const months = monthsOfDate(days);
  return daysFromCivil(0, months - floorModulo(months, monthsInUnit(unit)) + 1, 1);
}

/** Flink leaves only the first of January alone for a quarter: the first of April goes on to July. */
export function ceilDate(days: number, unit: CalendarUnit): number {
  const floor = floorDate(days, unit);
  if (floor === days && (unit !== 'QUARTER' || monthOfDate(days) === 1)) return days;
  return unit === 'WEEK' ? floor + 7 : addMonthsToDate(floor, monthsInUnit(unit));
}

function monthsInUnit(unit: CalendarUnit): number {
  if (unit === 'YEAR') return 12;
  return unit === 'QUARTER' ? 3 : 1;
}

/** Whole months from one time to another, counted as Flink does. */
export function monthsBetween(from: number, to: number): number {
  const [start, end] = [dateOfMillis(from), dateOfMillis(to)];
  const months = end < start ? 0 - monthsBetweenDates(end, start) : monthsBetweenDates(start, end);
  return addMonthsToDate(start, months) === end && timeOfMillis(to) < timeOfMillis(from) ? months - 1 : months;
}

function monthsBetweenDates(start: number, end: number): number {
  const months = monthsOfDate(end) - monthsOfDate(start);
  return addMonthsToDate(start, months) > end ? months - 1 : months;
}

/** A count of 10^-digits seconds since 1970. NULL outside the years 0 to 9999. */
export function epochToTimestamp(count: Exact, digits: number): Exact | null {
  const millis =
    digits <= 3 ? multiplyExact(count, powerOfTen(3 - digits)) : divideFloor(count, powerOfTen(digits - 3));
  if (millis < -62_167_219_200_000 || millis >= 253_402_300_800_000) return null;
  return digits <= 3 ? millis : multiplyExact(count, powerOfTen((digits <= 6 ? 6 : 9) - digits));
}

/** The same for a DOUBLE, which keeps its fraction of a second. */
export function epochDoubleToTimestamp(count: number, digits: number): Exact | null {
  return epochToTimestamp(doubleToBigint(digits === 0 ? count * 1000 : count), 3);
}
