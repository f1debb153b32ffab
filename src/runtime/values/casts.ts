import { RowError } from '../row-error.js';
import { daysInMonth, millisOfTimestamp, MILLIS_PER_DAY, nanosOfTimestamp, timestampOfParts } from './calendar.js';
import { parseDecimal } from './decimals.js';
import type { Exact } from './exact.js';
import { quoteValue } from './public-input.js';
import { formatTime, validDate, validTime } from './time-text.js';
import type { Zone } from './zone.js';

export function failCast(value: unknown, type: string): never {
  throw new RowError(`Cannot cast ${quoteValue(value)} to ${type}`);
}

/** Parsers give undefined for what they cannot read, and CAST then fails the row. */
export function checkedCast<T>(result: T | undefined, value: unknown, type: string): T {
  return result === undefined ? failCast(value, type) : result;
}

/** Java's trim, which drops control characters too. */
export function trimControls(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

export function textToBoolean(text: string): boolean | undefined {
  if (/^(t|true|y|yes|1)$/i.test(text)) return true;
  return /^(f|false|n|no|0)$/i.test(text) ? false : undefined;
}

/** Undefined too if it does not fit. Flink reads short text by a path of its own, which lets one stray character pass. */
export function textToDecimal(text: string, precision: number, scale: number): Exact | undefined {
  if (precision > 18 || text.length > 18) return parseDecimal(trimControls(text), precision, scale) ?? undefined;
  const shape =
    /^[ \n\t]*(?![ \n\t]|[+-]?$)([+-]?)(?![+-])(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?(?:[^\d.\x80-\uffff][ \n\t]*)?$/;
  const [, sign, whole = '', fraction = '', exponent = '0'] = shape.exec(text) ?? [];
  if (sign === undefined || whole.length + Number(exponent) + scale > precision) return undefined;
  return parseDecimal(`${sign}0${whole}.${fraction}e${exponent}`, precision + 1, scale) ?? undefined;
}

/** Flink ignores all that follows a space, and takes a year alone, or a year and a month. */
export function textToDate(text: string): number | undefined {
  const space = text.indexOf(' ');
  const parts = (space > 0 ? text.slice(0, space) : text).split('-').map(trimControls);
  if (parts.length > 3 || !parts.every((part) => /^\d+$/.test(part))) return undefined;
  const [year = 0, month = 1, day = 1] = parts.map(Number);
  return year <= 9999 ? validDate(year, month, day) : undefined;
}

export function textToTime(text: string): number | undefined {
  const match = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d+))?)?)?$/.exec(trimControls(text));
  const time = match ? validTime(Number(match[1]), Number(match[2] ?? 0), Number(match[3] ?? 0)) : undefined;
  return time === undefined ? undefined : time + Number((match?.[4] ?? '').padEnd(3, '0').slice(0, 3));
}

/** As Java resolves a date and a time: the 30th of February is its last day, and 24:00 is the next midnight. */
export function resolveWallTime(
  year: number,
  month: number,
  day: number,
  clock: readonly number[],
): number | undefined {
  const [hour = 0, minute = 0, second = 0, nanos = 0] = clock;
  if (year < 1 || day > 31) return undefined;
  const date = validDate(year, month, Math.min(day, daysInMonth(year, month)));
  const time = hour === 24 && minute + second + nanos === 0 ? MILLIS_PER_DAY : validTime(hour, minute, second);
  if (date === undefined || time === undefined) return undefined;
  return date * MILLIS_PER_DAY + time + Math.floor(nanos / 1_000_000);
}

export function textToTimestamp(text: string, precision: number, zone?: Zone): Exact | undefined {
  const match = /^(\d{4})-(\d\d?)-(\d\d?)(?: (\d\d?):(\d\d?):(\d\d?)(?:\.(\d{0,9}))?)?$/.exec(text);
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, ...clock] = match.slice(1, 7).map((digits) => Number(digits ?? 0));
  const fraction = match[7] ?? '';
  if (clock[0] === 24 && Number(fraction) !== 0) return undefined;
  const nanos = Number(fraction.slice(0, precision).padEnd(9, '0'));
  const wall = resolveWallTime(year, month, day, [...clock, nanos]);
  if (wall === undefined) return undefined;
  return timestampOfParts(zone ? zone.toInstant(wall) : wall, nanos % 1_000_000, precision);
}

/** Below milliseconds Flink drops digits toward 1970, so an earlier time moves up. */
export function changeTimestampPrecision(value: Exact, from: number, to: number): Exact {
  const millis = millisOfTimestamp(value, from);
  if (to < from && to < 3) return millis - (millis % 10 ** (3 - to));
  const nanos = nanosOfTimestamp(value, from);
  // Flink counts the digits without their leading zeros, and so keeps a very small fraction whole.
  const kept = to >= from || (millis % 1000 === 0 && nanos < 10 ** to);
  return timestampOfParts(millis, kept ? nanos : nanos - (nanos % 10 ** (9 - to)), to);
}

/** Moves a timestamp that is finer than milliseconds, and keeps its finer part. */
export function withTimestampMillis(value: Exact, precision: number, millis: number): Exact {
  return timestampOfParts(millis, nanosOfTimestamp(value, precision), precision);
}

/** Flink cuts and pads by characters. */
export function fitText(text: string, length: number, pad: boolean): string {
  if (text.length <= length && !pad) return text;
  const characters = Array.from(text).slice(0, length);
  return characters.join('') + (pad ? ' '.repeat(length - characters.length) : '');
}

export function fitBytes(bytes: Uint8Array, length: number, pad: boolean): Uint8Array {
  if (bytes.length >= length || !pad) return bytes.subarray(0, length);
  const padded = new Uint8Array(length);
  padded.set(bytes);
  return padded;
}

export function textToBytes(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function bytesToText(bytes: Uint8Array): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
}

export function trimSpaces(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text[start] === ' ') start++;
  while (end > start && text[end - 1] === ' ') end--;
  return text.slice(start, end);
}

/** TO_DATE gives NULL for what it cannot read, but fails on a number that is too large for an INT. */
export function toDateOrNull(text: string): number | null {
  if (Number(/^\d+(?=$|[ -])/.exec(text)?.[0]) > 2147483647) failCast(text, 'DATE');
  return textToDate(text) ?? null;
}

/** CAST drops the zeros that end a time's fraction, but for one digit. */
export function timeToText(millis: number, precision: number): string {
  const text = formatTime(millis, precision);
  return precision === 0 || millis % 10 ** (3 - precision) !== 0 ? text : text.replace(/(?<=\.\d+)0+$/, '');
}
