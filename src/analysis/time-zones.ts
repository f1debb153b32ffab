import { HOUR, MINUTE } from './durations.js';

export interface TimeZone {
  readonly name: string;
  readonly hasDaylightSaving: boolean;
  /** Its offsets from UTC, now and later, in milliseconds. */
  readonly offsets: readonly number[];
}

const known = new Map<string, TimeZone | undefined>();

/** The zone that Flink's `table.local-time-zone` would take this name for, or undefined. */
export function findTimeZone(name: string): TimeZone | undefined {
  if (!known.has(name)) known.set(name, lookUp(name));
  return known.get(name);
}

function lookUp(name: string): TimeZone | undefined {
  const fixed = parseOffset(name);
  if (fixed !== undefined) return { name, hasDaylightSaving: false, offsets: [fixed] };
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  const offsetAt = (instant: number): number =>
    parseOffset(format.formatToParts(instant).find((part) => part.type === 'timeZoneName')?.value ?? '') ?? 0;
  // Flink asks Java's useDaylightTime(), which is true for a rule that has no end. The far future shows only those.
  const winter = offsetAt(Date.UTC(2100, 0, 15));
  const summer = offsetAt(Date.UTC(2100, 6, 15));
  return { name, hasDaylightSaving: winter !== summer, offsets: [offsetAt(Date.now()), winter, summer] };
}

function parseOffset(name: string): number | undefined {
  if (name === 'UTC' || name === 'GMT' || name === 'Z') return 0;
  const [, sign, hours, minutes = '0'] = /^(?:GMT|UTC)?([+-])(0?\d|1[0-8])(?::?([0-5]\d))?$/.exec(name) ?? [];
  return sign === undefined ? undefined : (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

/**
 * Whether a TVF aggregate over TIMESTAMP_LTZ loses rows (FLINK-38075). In a zone with no daylight saving, Flink
 * empties its buffer of rows on a grid in UTC, but fires windows on the local grid. Undefined if that cannot be told.
 */
export function losesRows(slice: number | undefined, zone: TimeZone | undefined): boolean | undefined {
  // Every offset in use is a multiple of 15 minutes.
  if (slice !== undefined && (15 * MINUTE) % slice === 0) return false;
  if (!zone) return undefined;
  if (zone.hasDaylightSaving || zone.offsets.every((offset) => offset === 0)) return false;
  return slice === undefined ? undefined : zone.offsets.some((offset) => offset % slice !== 0);
}
