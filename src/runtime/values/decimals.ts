import {
  absExact,
  divideExact,
  divideHalfUp,
  exact,
  multiplyExact,
  powerOfTen,
  subtractExact,
  type Exact,
} from './exact.js';

/** A DECIMAL that outgrows its precision is NULL in Flink. */
export function fitDecimal(value: Exact, precision: number): Exact | null {
  if (typeof value === 'number' && precision > 15) return value;
  return absExact(value) < powerOfTen(precision) ? value : null;
}

/** The same, for a precision of at most 15, which a `number` always holds. */
export function fitSmallDecimal(value: Exact, precision: number): number | null {
  return typeof value === 'number' && Math.abs(value) < powerOfTen(precision) ? value : null;
}

/** Multiplies by 10^digits, rounding a half away from zero. */
export function shiftDecimal(value: Exact, digits: number): Exact {
  return digits >= 0 ? multiplyExact(value, powerOfTen(digits)) : divideHalfUp(value, powerOfTen(-digits));
}

/** `a / b * 10^digits`. Flink rounds twice: to 38 significant digits, and then to the result's scale. */
export function divideDecimal(a: Exact, b: Exact, digits: number): Exact {
  const dividend = digits > 0 ? shiftDecimal(a, digits) : a;
  const divisor = digits < 0 ? shiftDecimal(b, -digits) : b;
  // Only a long run of nines makes the first rounding show, and small operands cannot give one.
  if (typeof dividend === 'number' && typeof divisor === 'number') return divideHalfUp(dividend, divisor);
  const whole = absExact(divideExact(dividend, divisor));
  const spare = Math.max(0, 38 - (whole === 0 ? 0 : String(whole).length));
  return shiftDecimal(divideHalfUp(shiftDecimal(dividend, spare), divisor), -spare);
}

/** With all the digits of its scale: `formatDecimal(-50, 2)` is '-0.50'. */
export function formatDecimal(value: Exact, scale: number): string {
  if (scale === 0) return `${value}`;
  if (value < 0) return `-${formatDecimal(-value, scale)}`;
  const digits = `${value}`;
  const point = digits.length - scale;
  return point > 0 ? `${digits.slice(0, point)}.${digits.slice(point)}` : `0.${digits.padStart(scale, '0')}`;
}

/** Rounds a half away from zero. Null if the number outgrows the precision, and undefined if the text is no number. */
export function parseDecimal(text: string, precision: number, scale: number): Exact | null | undefined {
  const negative = text.charCodeAt(0) === 45;
  let value = 0;
  let digits = 0;
  let point = -1;
  for (let at = negative ? 1 : 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9 && digits < 15) {
      value = value * 10 + digit;
      digits++;
    } else if (digit === -2 && point < 0) point = digits;
    else return parseLongDecimal(text, precision, scale);
  }
  if (digits === 0) return undefined;
  const missing = scale - (point < 0 ? 0 : digits - point);
  const signed = negative ? 0 - value : value;
  return fitDecimal(missing === 0 ? signed : shiftDecimal(signed, missing), precision);
}

function parseLongDecimal(text: string, precision: number, scale: number): Exact | null | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text) ?? [];
  if (whole === '' && fraction === '') return undefined;
  const digits = (whole + fraction).replace(/^0+/, '');
  const kept = digits.length - fraction.length + Number(exponent) + scale;
  if (digits === '' || kept < 0) return 0;
  if (kept > precision) return null;
  const size = shiftDecimal(exact(BigInt(digits.slice(0, kept + 1).padEnd(kept + 1, '0'))), -1);
  return fitDecimal(sign === '-' ? subtractExact(0, size) : size, precision);
}

/** Up to a precision of 18 Flink divides two doubles, which may round twice. */
export function decimalToDouble(value: Exact, precision: number, scale: number): number {
  if (precision <= 18 || (typeof value === 'number' && scale <= 22)) return Number(value) / Number(powerOfTen(scale));
  return Number(`${value}e-${scale}`);
}

/** Rounds the number as it prints, so 1.005 gives 1.01. Undefined for NaN and the infinities. */
export function doubleToDecimal(value: number, precision: number, scale: number): Exact | null | undefined {
  const unit = scale < 0 ? undefined : powerOfTen(scale);
  if (typeof unit === 'number') {
    const scaled = Math.round(value * unit);
    if (Math.abs(scaled) < 1e15 && scaled / unit === value) return fitDecimal(scaled + 0, precision);
  }
  return parseDecimal(String(value), precision, scale);
}
