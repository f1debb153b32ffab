import { MILLIS_PER_DAY } from '../../runtime/values/calendar.js';
import { validDate, validTime } from '../../runtime/values/time-text.js';
import { UNUSUAL, type Scanner } from './scanner.js';

const [SPACE, DASH, POINT, ZERO, COLON, T, Z] = [0x20, 0x2d, 0x2e, 0x30, 0x3a, 0x54, 0x5a];

export interface TimestampShape {
  /** The digits of a second that are held: 3 or 6. */
  readonly places: number;
  /** Whether text with no zone, and text that ends in Z, need no conversion. */
  readonly takesBare: boolean;
  readonly takesUtc: boolean;
}

/** Reads 2024-03-01 09:30:00.250, also with a T or a Z. */
export class TimestampScanner implements Scanner {
  end = UNUSUAL;
  /** The 16 bytes up to the minute, which most rows share with the row before. Two doubles compare them fastest. */
  private head = NaN;
  private tail = NaN;
  private minute = NaN;
  private readonly ticksPerSecond: number;
  private readonly takesBare: boolean;
  private readonly takesUtc: boolean;

  constructor({ places, takesBare, takesUtc }: TimestampShape) {
    this.ticksPerSecond = 10 ** places;
    this.takesBare = takesBare;
    this.takesUtc = takesUtc;
  }

  scan(view: DataView, start: number): number {
    this.end = UNUSUAL;
    const known = view.getFloat64(start, true) === this.head && view.getFloat64(start + 8, true) === this.tail;
    if (!known && !this.readMinute(view, start)) return 0;
    const tens = view.getUint8(start + 17) - ZERO;
    const ones = view.getUint8(start + 18) - ZERO;
    if (view.getUint8(start + 16) !== COLON || tens >>> 0 > 5 || ones >>> 0 > 9) return 0;
    let ticks = tens * 10 + ones;
    let scale = this.ticksPerSecond;
    let at = start + 19;
    if (view.getUint8(at) === POINT) {
      for (let digit; (digit = view.getUint8(++at) - ZERO) >>> 0 < 10 && at < start + 29;) {
        if (scale === 1) continue;
        ticks = ticks * 10 + digit;
        scale = (scale / 10) | 0;
      }
    }
    if (view.getUint8(at) === Z) {
      if (this.takesUtc) this.end = at + 1;
    } else if (this.takesBare) this.end = at;
    return this.minute + ticks * scale;
  }

  private readMinute(view: DataView, start: number): boolean {
    const gap = view.getUint8(start + 10);
    if (view.getUint8(start + 4) !== DASH || view.getUint8(start + 7) !== DASH) return false;
    if ((gap !== SPACE && gap !== T) || view.getUint8(start + 13) !== COLON) return false;
    const year = twoDigits(view, start) * 100 + twoDigits(view, start + 2);
    const date = validDate(year, twoDigits(view, start + 5), twoDigits(view, start + 8));
    const time = validTime(twoDigits(view, start + 11), twoDigits(view, start + 14), 0);
    if (date === undefined || time === undefined) return false;
    const minute = (date * MILLIS_PER_DAY + time) * (this.ticksPerSecond / 1000);
    if (Math.abs(minute) > 9e15) return false;
    this.minute = minute;
    this.head = view.getFloat64(start, true);
    this.tail = view.getFloat64(start + 8, true);
    return true;
  }
}

function twoDigits(view: DataView, at: number): number {
  const tens = view.getUint8(at) - ZERO;
  const ones = view.getUint8(at + 1) - ZERO;
  return tens >>> 0 > 9 || ones >>> 0 > 9 ? NaN : tens * 10 + ones;
}
