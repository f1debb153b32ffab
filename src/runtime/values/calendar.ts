import { addExact, divideFloor, multiplyExact, subtractExact, type Exact } from './exact.js';

export const MILLIS_PER_DAY = 86_400_000;

/** Days since 1970-01-01. Months count from 1, and may lie outside the year. */
export function daysFromCivil(year: number, month: number, day: number): number {
  // Years start in March here, which puts the leap day last.
  const months = year * 12 + month - 3;
  const years = Math.floor(months / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * (months - years * 12) + 2) / 5) + day - 719_469;
}

export function daysInMonth(year: number, month: number): number {
  return daysFromCivil(year, month + 1, 1) - daysFromCivil(year, month, 1);
}

/** Whole months since January of the year 0. */
export function monthsOfDate(days: number): number {
  // The mean month is never off by a whole one.
  const guess = Math.floor((days + 719_528) / 30.436875);
  if (daysFromCivil(0, guess + 1, 1) > days) return guess - 1;
  return daysFromCivil(0, guess + 2, 1) <= days ? guess + 1 : guess;
}

export function yearOfDate(days: number): number {
  return Math.floor(monthsOfDate(days) / 12);
}

export function monthOfDate(days: number): number {
  return floorModulo(monthsOfDate(days), 12) + 1;
}

export function dayOfMonth(days: number): number {
  return days - daysFromCivil(0, monthsOfDate(days) + 1, 1) + 1;
}

export function dayOfYear(days: number): number {
  return days - daysFromCivil(yearOfDate(days), 1, 1) + 1;
}

/** Monday is 1, and Sunday 7. */
export function isoDayOfWeek(days: number): number {
  return floorModulo(days + 3, 7) + 1;
}

/** A week belongs to the year of its Thursday. */
export function isoYearOfDate(days: number): number {
  return yearOfDate(days + 4 - isoDayOfWeek(days));
}

export function isoWeekOfDate(days: number): number {
  return Math.ceil(dayOfYear(days + 4 - isoDayOfWeek(days)) / 7);
}

export function floorModulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

export function dateOfMillis(millis: number): number {
  return Math.floor(millis / MILLIS_PER_DAY);
}

export function timeOfMillis(millis: number): number {
  return floorModulo(millis, MILLIS_PER_DAY);
}

/** A day that the month lacks becomes its last. */
export function addMonthsToDate(days: number, months: number): number {
  const month = monthsOfDate(days) + months + 1;
  return daysFromCivil(0, month, Math.min(dayOfMonth(days), daysInMonth(0, month)));
}

export function addMonthsToMillis(millis: number, months: number): number {
  return addMonthsToDate(dateOfMillis(millis), months) * MILLIS_PER_DAY + timeOfMillis(millis);
}

/** How many of the units that a timestamp of this precision is held in make a millisecond. */
export function ticksPerMilli(precision: number): number {
  if (precision <= 3) return 1;
  return precision <= 6 ? 1000 : 1_000_000;
}

export function millisOfTimestamp(value: Exact, precision: number): number {
  return Number(precision <= 3 ? value : divideFloor(value, ticksPerMilli(precision)));
}

/** The nanoseconds after the last whole millisecond. */
export function nanosOfTimestamp(value: Exact, precision: number): number {
  const ticks = ticksPerMilli(precision);
  return Number(subtractExact(value, multiplyExact(millisOfTimestamp(value, precision), ticks))) * (1_000_000 / ticks);
}

export function timestampOfParts(millis: number, nanos: number, precision: number): Exact {
  if (precision <= 3) return millis;
  const ticks = ticksPerMilli(precision);
  return addExact(multiplyExact(millis, ticks), Math.floor(nanos / (1_000_000 / ticks)));
}
