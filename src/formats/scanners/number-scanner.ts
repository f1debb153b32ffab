import { UNUSUAL, type Scanner } from './scanner.js';

/** A double holds every number of this many digits. */
const MOST_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const MINUS = 0x2d;
const ZERO = 0x30;

/** The byte of a file's decimal mark, or -1 while that is not known. */
export interface MarkByte {
  byte: number;
}

export interface NumberShape {
  /** The digits after the mark that an exact type keeps. */
  readonly scale: number;
  /** Held values are smaller than this. */
  readonly limit: number;
  readonly binary?: 'DOUBLE' | 'FLOAT';
}

export class NumberScanner implements Scanner {
  end = UNUSUAL;
  private readonly scale: number;
  private readonly limit: number;
  private readonly binary: NumberShape['binary'];

  constructor(
    shape: NumberShape,
    private readonly mark: MarkByte,
  ) {
    this.scale = shape.scale;
    this.limit = Math.min(shape.limit, 10 ** MOST_DIGITS);
    this.binary = shape.binary;
  }

  scan(view: DataView, start: number): number {
    const negative = view.getUint8(start) === MINUS;
    const first = negative ? start + 1 : start;
    let at = first;
    let value = 0;
    let digit = view.getUint8(at) - ZERO;
    // JSON forbids leading zeros.
    if (digit === 0) digit = view.getUint8(++at) - ZERO;
    else for (; digit >>> 0 < 10; digit = view.getUint8(++at) - ZERO) value = value * 10 + digit;
    let places = 0;
    this.end = UNUSUAL;
    if (at === first) return 0;
    if (digit + ZERO === this.mark.byte) {
      for (; (digit = view.getUint8(++at) - ZERO) >>> 0 < 10; places++) value = value * 10 + digit;
      if (places === 0) return 0;
    }
    if (places > this.scale) return 0;
    if (this.binary !== undefined) return this.quotient(negative ? -value : value, places, at);
    if (places !== this.scale) value *= POWERS_OF_TEN[this.scale - places] ?? Infinity;
    if (value < this.limit) this.end = at;
    return negative ? 0 - value : value;
  }

  /** Both operands are exact, so the division rounds once, as a parser does. */
  private quotient(digits: number, places: number, end: number): number {
    if (Math.abs(digits) < this.limit) this.end = end;
    const value = digits / (POWERS_OF_TEN[places] ?? NaN);
    return this.binary === 'FLOAT' ? Math.fround(value) : value;
  }
}

export const BINARY_SHAPE = { scale: MOST_DIGITS, limit: Infinity } as const;
