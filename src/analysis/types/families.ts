import { MAX_LENGTH, type SqlType } from './sql-type.js';

export type TypeOf<K extends SqlType['kind']> = SqlType & { readonly kind: K };

export const BOOLEAN: SqlType = { kind: 'BOOLEAN', nullable: false };
export const INT: SqlType = { kind: 'INT', nullable: false };
export const BIGINT: SqlType = { kind: 'BIGINT', nullable: false };
export const DOUBLE: SqlType = { kind: 'DOUBLE', nullable: false };
export const STRING: SqlType = { kind: 'VARCHAR', length: MAX_LENGTH, nullable: false };
export const BYTES: SqlType = { kind: 'VARBINARY', length: MAX_LENGTH, nullable: false };
export const DATE: SqlType = { kind: 'DATE', nullable: false };
export const TIMESTAMP: SqlType = { kind: 'TIMESTAMP', precision: 3, nullable: false };
export const INSTANT: SqlType = { kind: 'TIMESTAMP_LTZ', precision: 3, nullable: false };
export const DAY_INTERVAL: SqlType = { kind: 'DAY_INTERVAL', nullable: false };
export const MONTH_INTERVAL: SqlType = { kind: 'MONTH_INTERVAL', nullable: false };
export const NULL: SqlType = { kind: 'NULL', nullable: true };

export const MAX_PRECISION = 38;

/** A `number` holds every integer of this many digits. */
export const SAFE_DIGITS = 15;

export const INTEGER_DIGITS = { TINYINT: 3, SMALLINT: 5, INT: 10, BIGINT: 19 } as const;
export const INTEGER_BITS = { TINYINT: 8, SMALLINT: 16, INT: 32, BIGINT: 64 } as const;

export function decimal(precision: number, scale: number): SqlType {
  return { kind: 'DECIMAL', precision, scale, nullable: false };
}

export function withNullable(type: SqlType, nullable = true): SqlType {
  return type.nullable === nullable ? type : { ...type, nullable };
}

/** A time attribute and a watermark count milliseconds. */
export function inMilliseconds(type: SqlType): SqlType {
  return isTimestamp(type) ? { ...type, precision: 3 } : type;
}

export function isInteger(type: SqlType): type is TypeOf<keyof typeof INTEGER_DIGITS> {
  return type.kind in INTEGER_DIGITS;
}

export function isExactNumber(type: SqlType): boolean {
  return isInteger(type) || type.kind === 'DECIMAL';
}

export function isApproximate(type: SqlType): boolean {
  return type.kind === 'FLOAT' || type.kind === 'DOUBLE';
}

export function isNumber(type: SqlType): boolean {
  return isExactNumber(type) || isApproximate(type);
}

export function isText(type: SqlType): type is TypeOf<'CHAR' | 'VARCHAR'> {
  return type.kind === 'CHAR' || type.kind === 'VARCHAR';
}

export function isBytes(type: SqlType): type is TypeOf<'BINARY' | 'VARBINARY'> {
  return type.kind === 'BINARY' || type.kind === 'VARBINARY';
}

export function isTimestamp(type: SqlType): type is TypeOf<'TIMESTAMP' | 'TIMESTAMP_LTZ'> {
  return type.kind === 'TIMESTAMP' || type.kind === 'TIMESTAMP_LTZ';
}

export function isTimePoint(type: SqlType): boolean {
  return isTimestamp(type) || type.kind === 'DATE' || type.kind === 'TIME';
}

export function isInterval(type: SqlType): boolean {
  return type.kind === 'DAY_INTERVAL' || type.kind === 'MONTH_INTERVAL';
}

/** Held as an object, so that `===` does not compare it. */
export function isComposite(type: SqlType): boolean {
  return isBytes(type) || ['ARRAY', 'MULTISET', 'MAP', 'ROW'].includes(type.kind);
}

/** Held as `number | bigint`. */
export function isWide(type: SqlType): boolean {
  if (type.kind === 'DECIMAL') return type.precision > SAFE_DIGITS;
  return type.kind === 'BIGINT' || (isTimestamp(type) && type.precision > 3);
}

/** An integer counts as a DECIMAL that holds all its values. */
export function precisionOf(type: SqlType): number {
  if (isInteger(type)) return INTEGER_DIGITS[type.kind];
  return 'precision' in type ? type.precision : 0;
}

export function scaleOf(type: SqlType): number {
  return type.kind === 'DECIMAL' ? type.scale : 0;
}

export function wholeDigitsOf(type: SqlType): number {
  return precisionOf(type) - scaleOf(type);
}

/** How many of the units that a timestamp is held in make a millisecond. */
export function ticksOf(type: SqlType): number {
  if (!isTimestamp(type) || type.precision <= 3) return 1;
  return type.precision <= 6 ? 1000 : 1_000_000;
}
