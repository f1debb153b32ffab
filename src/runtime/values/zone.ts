import { MILLIS_PER_DAY } from './calendar.js';

/** One day of UTC in a zone. No zone changes its clocks twice in a day. */
interface ZoneDay {
  readonly before: number;
  readonly change: number;
  readonly after: number;
}

/** A time zone. Instants and wall times are both milliseconds since 1970-01-01 00:00. */
export class Zone {
  readonly #format: Intl.DateTimeFormat | undefined;
  readonly #days = new Map<number, ZoneDay>();
  /** The offset holds for the instants in [from, to). */
  #offset = 0;
  #from = 0;
  #to = 0;
  /** The same for wall times. */
  #wallOffset = 0;
  #wallFrom = 0;
  #wallTo = 0;

  /** Takes 'Europe/Paris', 'UTC' or 'GMT+08:00'. Throws a RangeError for an unknown name. */
  constructor(name: string) {
    const fixed = parseZoneOffset(name);
    if (fixed === undefined) {
      this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
      return;
    }
    this.#offset = this.#wallOffset = fixed;
    this.#from = this.#wallFrom = -Infinity;
    this.#to = this.#wallTo = Infinity;
  }

  offsetAt(instant: number): number {
    if (instant >= this.#from && instant < this.#to) return this.#offset;
    const start = Math.floor(instant / MILLIS_PER_DAY) * MILLIS_PER_DAY;
    const { before, change, after } = this.#dayAt(start);
    const early = instant < change;
    this.#from = early ? start : change;
    this.#to = early ? change : start + MILLIS_PER_DAY;
    return (this.#offset = early ? before : after);
  }

  toWall(instant: number): number {
    return instant + this.offsetAt(instant);
  }

  /** As Java's atZone: a time that comes twice is the earlier one, and a skipped one moves later by the gap. */
  toInstant(wall: number): number {
    if (wall >= this.#wallFrom && wall < this.#wallTo) return wall - this.#wallOffset;
    const start = Math.floor(wall / MILLIS_PER_DAY) * MILLIS_PER_DAY;
    const { before } = this.#dayAt(start - MILLIS_PER_DAY);
    this.#wallFrom = start;
    this.#wallTo = start + MILLIS_PER_DAY;
    this.#wallOffset = before;
    for (let shift = -1; shift <= 1; shift++) {
      const day = this.#dayAt(start + shift * MILLIS_PER_DAY);
      if (day.before === day.after) continue;
      const wallChange = day.change + Math.max(day.before, day.after);
      if (wall < wallChange) this.#wallTo = Math.min(this.#wallTo, wallChange);
      else {
        this.#wallFrom = Math.max(this.#wallFrom, wallChange);
        this.#wallOffset = day.after;
      }
    }
    return wall - this.#wallOffset;
  }

  #dayAt(start: number): ZoneDay {
    const known = this.#days.get(start);
    if (known) return known;
    let change = start + MILLIS_PER_DAY;
    const before = this.#lookUp(start);
    const after = this.#lookUp(change);
    for (let unchanged = start; before !== after && change - unchanged > 1;) {
      const middle = Math.floor((unchanged + change) / 2);
      if (this.#lookUp(middle) === before) unchanged = middle;
      else change = middle;
    }
    if (this.#days.size >= 50_000) this.#days.clear();
    const day = { before, change, after };
    this.#days.set(start, day);
    return day;
  }

  #lookUp(instant: number): number {
    // A watermark may stand at either end of time, where Date does not reach.
    const parts = this.#format?.formatToParts(Math.max(-8e15, Math.min(8e15, instant)));
    return parseZoneOffset(parts?.find((part) => part.type === 'timeZoneName')?.value ?? 'UTC') ?? 0;
  }
}

/** 'Z', 'UTC', '+08:00' or 'GMT-3', in milliseconds. */
export function parseZoneOffset(name: string): number | undefined {
  if (name === 'UTC' || name === 'GMT' || name === 'Z') return 0;
  const match = /^(?:GMT|UTC)?([+\u2212-])(0?\d|1[0-8])(?::?([0-5]\d)(?::([0-5]\d))?)?$/.exec(name);
  if (!match) return undefined;
  const millis = (Number(match[2]) * 3600 + Number(match[3] ?? 0) * 60 + Number(match[4] ?? 0)) * 1000;
  return match[1] === '+' ? millis : 0 - millis;
}
