import { MILLIS_PER_DAY, timestampOfParts } from '../../runtime/values/calendar.js';
import type { Exact } from '../../runtime/values/exact.js';
import { validTime } from '../../runtime/values/time-text.js';
import { parseZoneOffset } from '../../runtime/values/zone.js';
import { BadValue } from '../problems.js';
import type { Conventions } from './conventions.js';
import { leadingDate } from './dates.js';
import { epochReader, type Moment } from './epochs.js';

const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{0,9}))?)?(?:\s?([ap])\.?m\.?)?\s?(.*)$/i;
const COMPACT_CLOCK = /^(\d\d)(\d\d)(\d\d)(?:[.,](\d{0,9}))?()(.*)$/;
const HOUR = 3_600_000;

interface Clock extends Moment {
  readonly offset: number | undefined;
}

const MIDNIGHT: Clock = { millis: 0, nanos: 0, offset: undefined };

function readClock(text: string): Clock | undefined {
  const match = CLOCK.exec(text) ?? COMPACT_CLOCK.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = '0', fraction = '', half, zone] = match;
  if (half && Number(hours) > 12) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const nanos = Number(fraction.padEnd(9, '0'));
  const endOfDay = hour === 24 && Number(minutes) + Number(seconds) + nanos === 0;
  const time = endOfDay ? MILLIS_PER_DAY : validTime(hour, Number(minutes), Number(seconds));
  const offset = zone ? parseZoneOffset(zone.toUpperCase()) : undefined;
  if (time === undefined || (zone && offset === undefined)) return undefined;
  return { millis: time + Math.floor(nanos / 1_000_000), nanos: nanos % 1_000_000, offset };
}

function clockAfterDate(rest: string): Clock | undefined {
  if (rest === '') return MIDNIGHT;
  const gap = /^(?:T|,?\s+)/i.exec(rest);
  return gap ? readClock(rest.slice(gap[0].length)) : undefined;
}

export function dateReader(column: string, conventions: Conventions): (text: string) => number {
  return (text) => {
    const date = leadingDate(text, column, conventions);
    // A spreadsheet adds a time of 00:00.
    if (date && clockAfterDate(date.rest)?.millis === 0) return date.days;
    throw new BadValue('is not a DATE such as 2024-03-01');
  };
}

export function timeReader(precision: number): (text: string) => number {
  const step = 10 ** Math.max(0, 3 - precision);
  return (text) => {
    const clock = readClock(text);
    if (!clock || clock.offset !== undefined) throw new BadValue('is not a TIME such as 09:30:00');
    return (clock.millis - (clock.millis % step)) % MILLIS_PER_DAY;
  };
}

/** Where the text and the type differ on whether they name an instant, the session's zone joins them. */
export function timestampReader(
  column: string,
  { kind, precision }: { kind: 'TIMESTAMP' | 'TIMESTAMP_LTZ'; precision: number },
  conventions: Conventions,
): (text: string) => Exact {
  const { zone, settings } = conventions;
  const readEpoch = epochReader(column, conventions);
  const fromInstant = (text: string, instant: number, offset: number): number => {
    if (kind === 'TIMESTAMP_LTZ') return instant;
    if (zone.offsetAt(instant) !== offset)
      conventions.warn(column, text, `is moved to the clock of ${settings.timeZone}, since a TIMESTAMP has no zone`);
    return zone.toWall(instant);
  };
  const fromWall = (text: string, wall: number): number => {
    if (kind === 'TIMESTAMP') return wall;
    const instant = zone.toInstant(wall);
    const repeated = zone.offsetAt(instant) - zone.offsetAt(instant + 2 * HOUR);
    if (repeated > 0 && zone.toWall(instant + repeated) === wall)
      conventions.warn(column, text, `comes twice in ${settings.timeZone} and is read as the earlier; add its offset`);
    return instant;
  };
  return (text) => {
    const epoch = readEpoch(text);
    if (epoch) return timestampOfParts(fromInstant(text, epoch.millis, 0), epoch.nanos, precision);
    const date = leadingDate(text, column, conventions);
    const clock = date && clockAfterDate(date.rest);
    if (!date || !clock) throw new BadValue(`is not a ${kind} such as 2024-03-01 09:30:00`);
    const wall = date.days * MILLIS_PER_DAY + clock.millis;
    const { offset, nanos } = clock;
    const millis = offset === undefined ? fromWall(text, wall) : fromInstant(text, wall - offset, offset);
    return timestampOfParts(millis, nanos, precision);
  };
}
