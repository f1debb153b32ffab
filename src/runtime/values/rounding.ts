import { RowError } from '../row-error.js';
import { decimalToDouble, doubleToDecimal, shiftDecimal } from './decimals.js';
import { divideExact, powerOfTen, type Exact } from './exact.js';

/** Makes the last `dropped` digits zero, rounding a half away from zero or else toward zero. */
export function roundDigits(value: Exact, dropped: number, truncate: boolean): Exact {
  if (dropped <= 0) return value;
  if (dropped > 40) return 0;
  return shiftDecimal(truncate ? divideExact(value, powerOfTen(dropped)) : shiftDecimal(value, -dropped), dropped);
}

/** Rounds the number as it prints, so 2.675 gives 2.68. */
export function roundDouble(value: number, digits: number): number {
  if (!Number.isFinite(value)) throw new RowError(`Cannot round ${value}`);
  if (digits > 340) return value + 0;
  if (digits < -310) return 0;
  const scaled = doubleToDecimal(value, 700, digits) ?? 0;
  if (typeof scaled === 'number' && digits >= 0 && digits <= 15) return scaled / Number(powerOfTen(digits));
  return Number(`${scaled}e${-digits}`);
}

/** Flink goes by way of DECIMAL(38, 18), and fails on what that cannot hold. */
export function truncateDouble(value: number, digits: number): number {
  const scaled = doubleToDecimal(value, 38, 18);
  if (scaled === null || scaled === undefined) throw new RowError(`Cannot truncate ${value}`);
  return decimalToDouble(roundDigits(scaled, 18 - digits, true), 38, 18);
}
