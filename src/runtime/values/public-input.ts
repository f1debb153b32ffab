import { RowError } from '../row-error.js';
import { timestampOfParts } from './calendar.js';
import { doubleToDecimal, parseDecimal } from './decimals.js';
import { exact, type Exact } from './exact.js';
import { parseInteger } from './integers.js';
import { parseIsoTimestamp, parseLeadingDate } from './time-text.js';
import type { Zone } from './zone.js';

/** A value as an error shows it: short, and on one line. */
export function quoteValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : value.toISOString();
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (value === null || value === undefined) return 'NULL';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

function rejectInput(value: unknown, column: string, expected: string): never {
  if (value === null || value === undefined) throw new RowError(`Column ${column} is NOT NULL, but has no value`);
  throw new RowError(`Column ${column} takes ${expected}, not ${quoteValue(value)}`);
}

export function acceptBoolean(value: unknown, column: string): boolean {
  return typeof value === 'boolean' ? value : rejectInput(value, column, 'true or false');
}

export function acceptString(value: unknown, column: string): string {
  return typeof value === 'string' ? value : rejectInput(value, column, 'a string');
}

export function acceptBytes(value: unknown, column: string): Uint8Array {
  return value instanceof Uint8Array ? new Uint8Array(value) : rejectInput(value, column, 'a Uint8Array');
}

export function acceptDouble(value: unknown, column: string): number {
  return typeof value === 'number' ? value : rejectInput(value, column, 'a number');
}

export function acceptInteger(value: unknown, column: string, bits: number): number {
  if (typeof value === 'number' && (value << (32 - bits)) >> (32 - bits) === value) return value | 0;
  return rejectInput(value, column, `an integer from ${-(2 ** (bits - 1))} to ${2 ** (bits - 1) - 1}`);
}

export function acceptBigint(value: unknown, column: string): Exact {
  if (typeof value === 'number') {
    if (Number.isSafeInteger(value)) return value + 0;
    // Such a number may have been rounded already.
    if (Number.isInteger(value)) rejectInput(value, column, 'a bigint or a string for an integer beyond 2^53');
  }
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return exact(value);
  const parsed = typeof value === 'string' && !value.includes('.') ? parseInteger(value, 64) : undefined;
  return parsed ?? rejectInput(value, column, 'an integer of 64 bits');
}

/** They stop at 10^15: a double holds every number of that many digits. */
const SMALL_POWERS_OF_TEN = Float64Array.from({ length: 39 }, (_, power) => Number(`1e${Math.min(power, 15)}`));

/** The usual case comes first and apart, so that the engine can inline it. */
export function acceptDecimal(value: unknown, column: string, precision: number, scale: number): Exact {
  if (typeof value === 'number' && scale <= 15) {
    const unit = SMALL_POWERS_OF_TEN[scale] as number;
    const scaled = Math.floor(value * unit + 0.5);
    if (scaled / unit === value && Math.abs(scaled) < (SMALL_POWERS_OF_TEN[precision] as number)) return scaled;
  }
  return acceptAnyDecimal(value, column, precision, scale);
}

function acceptAnyDecimal(value: unknown, column: string, precision: number, scale: number): Exact {
  let parsed: Exact | null | undefined;
  if (typeof value === 'string') parsed = parseDecimal(value, precision, scale);
  else if (typeof value === 'number') parsed = doubleToDecimal(value, precision, scale);
  else if (typeof value === 'bigint') parsed = parseDecimal(`${value}`, precision, scale);

  return parsed ?? rejectInput(value, column, `a number that fits DECIMAL(${precision}, ${scale})`);
}

/** The years 0000 to 9999, which are Flink's. Microseconds given as milliseconds lie beyond them. */
function isTimestampMillis(millis: number): boolean {
  return Math.floor(millis) === millis && millis >= -62_167_219_200_000 && millis < 253_402_300_800_000;
}

export function acceptTimestamp(value: unknown, column: string, precision: number, zone?: Zone): Exact {
  if (typeof value === 'number' && precision <= 3 && isTimestampMillis(value)) return value + 0;
  return acceptAnyTimestamp(value, column, precision, zone);
}

function acceptAnyTimestamp(value: unknown, column: string, precision: number, zone?: Zone): Exact {
  const given = typeof value === 'object' && value instanceof Date ? value.getTime() : value;
  if (typeof given === 'number' && isTimestampMillis(given)) return timestampOfParts(given + 0, 0, precision);
  const parsed = typeof given === 'string' ? parseIsoTimestamp(given, precision, zone) : undefined;
  return parsed ?? rejectInput(value, column, "a time such as '2024-02-29 23:59:00', a Date, or epoch milliseconds");
}

export function acceptDate(value: unknown, column: string): number {
  const parsed = typeof value === 'string' && value.length === 10 ? parseLeadingDate(value) : undefined;
  return parsed ?? rejectInput(value, column, "a date such as '2024-02-29'");
}

export function acceptTime(value: unknown, column: string): number {
  const plain = typeof value === 'string' && /^[\d:.]+$/.test(value);
  const parsed = plain ? parseIsoTimestamp(`1970-01-01 ${value}`, 3) : undefined;
  return typeof parsed === 'number' ? parsed : rejectInput(value, column, "a time of day such as '23:59:00'");
}

export function acceptInterval(value: unknown, column: string): number {
  return typeof value === 'number' && Number.isSafeInteger(value)
    ? value + 0
    : rejectInput(value, column, 'an integer');
}

export function acceptArray<T>(value: unknown, column: string, acceptItem: (item: unknown) => T): T[] {
  return Array.isArray(value) ? Array.from(value, acceptItem) : rejectInput(value, column, 'an array');
}

function isPlainRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function acceptRow<T>(value: unknown, column: string, acceptFields: (row: Record<string, unknown>) => T): T {
  return isPlainRecord(value) ? acceptFields(value) : rejectInput(value, column, 'an object');
}

/** For names such as `constructor`, which every object inherits. */
export function ownFieldOf(row: object, name: string): unknown {
  return Object.hasOwn(row, name) ? (row as Record<string, unknown>)[name] : undefined;
}

/** An object's keys are all strings, so `readKey` turns them into the key's own public form. */
export function acceptMap<K, V>(
  value: unknown,
  column: string,
  acceptEntry: (key: unknown, value: unknown) => readonly [K, V],
  readKey: (key: string) => unknown = (key) => key,
): Map<K, V> {
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => acceptEntry(key, item)));
  if (!isPlainRecord(value)) return rejectInput(value, column, 'a Map or an object');
  return new Map(Object.entries(value).map(([key, item]) => acceptEntry(readKey(key), item)));
}

export function readNumericKey(key: string): unknown {
  return key.trim() === '' || Number.isNaN(Number(key)) ? key : Number(key);
}

export function readBooleanKey(key: string): unknown {
  return key === 'true' || key === 'false' ? key === 'true' : key;
}
