import { Ambiguity } from '../problems.js';
import type { Conventions, EpochUnit } from './conventions.js';

export interface Moment {
  readonly millis: number;
  /** After the last whole millisecond. */
  readonly nanos: number;
}

const UNITS = {
  s: { name: 'seconds', nanoDigits: 9 },
  ms: { name: 'milliseconds', nanoDigits: 6 },
  us: { name: 'microseconds', nanoDigits: 3 },
  ns: { name: 'nanoseconds', nanoDigits: 0 },
} as const;

/** With this many digits, only one unit gives a time from 2001 to 2286. */
const UNIT_OF_LENGTH: Readonly<Record<number, EpochUnit>> = { 10: 's', 13: 'ms', 16: 'us', 19: 'ns' };

const EPOCH = /^(-?)(\d{1,19})(?:[.,](\d{1,9}))?$/;
const END_OF_YEAR_9999 = 253_402_300_800_000;

/** Reads one column's counts since 1970. Undefined for text that is no such count. */
export function epochReader(column: string, conventions: Conventions): (text: string) => Moment | undefined {
  let shown: EpochUnit | undefined;
  const unitOf = (text: string, digits: string): EpochUnit => {
    const unit = UNIT_OF_LENGTH[digits.length];
    if (unit && !shown) {
      shown = unit;
      conventions.warn(column, text, `is read as ${UNITS[unit].name} since 1970; --epoch-unit says otherwise`);
    }
    if (unit && unit === shown) return unit;
    const cause = shown
      ? `earlier times count ${UNITS[shown].name}`
      : 'it may count seconds or milliseconds since 1970';
    throw new Ambiguity(`is ambiguous: ${cause}; give --epoch-unit s, ms, us or ns, or write dates`);
  };
  return (text) => {
    const [, sign, digits, fraction = ''] = EPOCH.exec(text) ?? [];
    if (digits === undefined) return undefined;
    const { nanoDigits } = UNITS[conventions.settings.epochUnit ?? unitOf(text, digits)];
    const allNanos = (digits + fraction.padEnd(nanoDigits, '0').slice(0, nanoDigits)).padStart(7, '0');
    const millis = Number(allNanos.slice(0, -6));
    const nanos = Number(allNanos.slice(-6));
    if (millis >= END_OF_YEAR_9999) return undefined;
    if (!sign) return { millis, nanos };
    return nanos === 0 ? { millis: 0 - millis, nanos } : { millis: -millis - 1, nanos: 1_000_000 - nanos };
  };
}
