import { addExact, exact, multiplyExact, subtractExact, type Exact } from './exact.js';

/** Keeps the low 64 bits, as Java's `long` does. */
export function wrapBigint(value: Exact): Exact {
  return typeof value === 'number' ? value : exact(BigInt.asIntN(64, value));
}

/** Keeps the low 32 bits, as Java's `int` does. */
export function wrapInt(value: Exact): number {
  return typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
}

export function addBigint(a: Exact, b: Exact): Exact {
  return wrapBigint(addExact(a, b));
}

export function subtractBigint(a: Exact, b: Exact): Exact {
  return wrapBigint(subtractExact(a, b));
}

export function multiplyBigint(a: Exact, b: Exact): Exact {
  return wrapBigint(multiplyExact(a, b));
}

/** As Java casts: toward zero, NaN to 0, and no further than the type's limits. */
export function doubleToInt(value: number): number {
  return Math.max(-2147483648, Math.min(2147483647, value)) | 0;
}

export function doubleToBigint(value: number): Exact {
  if (Number.isNaN(value)) return 0;
  if (value >= 2 ** 63) return 9223372036854775807n;
  if (value <= -(2 ** 63)) return -9223372036854775808n;
  return Math.abs(value) < 2 ** 53 ? Math.trunc(value) + 0 : BigInt(value);
}

/** An integer of this many bits, as CAST reads it: a fraction is dropped. Undefined if it is none, or does not fit. */
export function parseInteger(text: string, bits: number): Exact | undefined {
  const match = /^([+-]?)(\d*)(\.\d*)?$/.exec(text);
  if (!match || (match[2] === '' && match[3] === undefined)) return undefined;
  const digits = (match[2] ?? '').replace(/^0+/, '');
  if (digits.length > 19) return undefined;
  const value = BigInt(`${match[1]}0${digits}`);
  return BigInt.asIntN(bits, value) === value ? exact(value) : undefined;
}
