import { RowError } from '../row-error.js';

/** An integer of any size: a `number` while it is safe, and a `bigint` only beyond that. It is never -0. */
export type Exact = number | bigint;

export function exact(value: bigint): Exact {
  return value >= -9007199254740991n && value <= 9007199254740991n ? Number(value) : value;
}

/** A sum or product of safe integers is exact whenever it is itself in the safe range. */
export function isSafeResult(value: number): boolean {
  return Math.abs(value) <= 9007199254740991;
}

export function addExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && isSafeResult(a + b)) return a + b;
  return exact(BigInt(a) + BigInt(b));
}

export function subtractExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && isSafeResult(a - b)) return a - b;
  return exact(BigInt(a) - BigInt(b));
}

export function multiplyExact(a: Exact, b: Exact): Exact {
  // Adding 0 turns -0 into 0.
  if (typeof a === 'number' && typeof b === 'number' && isSafeResult(a * b)) return a * b + 0;
  return exact(BigInt(a) * BigInt(b));
}

export function absExact(value: Exact): Exact {
  return value < 0 ? -value : value;
}

export function nonZeroDivisor<T extends Exact>(divisor: T): T {
  if (divisor === 0) throw new RowError('Division by zero');
  return divisor;
}

/** Rounds toward zero. */
export function divideExact(a: Exact, b: Exact): Exact {
  nonZeroDivisor(b);
  if (typeof a === 'number' && typeof b === 'number') return (a - (a % b)) / b + 0;
  return exact(BigInt(a) / BigInt(b));
}

/** Has the sign of `a`. */
export function remainderExact(a: Exact, b: Exact): Exact {
  nonZeroDivisor(b);
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  return exact(BigInt(a) % BigInt(b));
}

/** Rounds down. The divisor is positive. */
export function divideFloor(a: Exact, b: Exact): Exact {
  const quotient = divideExact(a, b);
  return a < 0 && remainderExact(a, b) !== 0 ? subtractExact(quotient, 1) : quotient;
}

/** Rounds up. The divisor is positive. */
export function divideCeiling(a: Exact, b: Exact): Exact {
  const quotient = divideExact(a, b);
  return a > 0 && remainderExact(a, b) !== 0 ? addExact(quotient, 1) : quotient;
}

/** Rounds to the nearest, and a half away from zero. */
export function divideHalfUp(a: Exact, b: Exact): Exact {
  const quotient = divideExact(a, b);
  if (multiplyExact(absExact(remainderExact(a, b)), 2) < absExact(b)) return quotient;
  return addExact(quotient, a < 0 === b < 0 ? 1 : -1);
}

const EXACT_POWERS_OF_TEN: readonly Exact[] = Array.from({ length: 80 }, (_, power) => exact(10n ** BigInt(power)));

export function powerOfTen(exponent: number): Exact {
  return EXACT_POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}

export function compareNumbers(a: Exact, b: Exact): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}
