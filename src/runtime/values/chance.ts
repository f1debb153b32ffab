import { RowError } from '../row-error.js';

export interface RandomBits {
  /** A whole number of so many bits, at most 32. */
  next(bits: number): number;
}

function doubleOfBits(source: RandomBits): number {
  return (source.next(26) * 2 ** 27 + source.next(27)) / 2 ** 53;
}

/** The small fast counting generator, sfc32. Its state is wide enough that two runs share no UUID. */
export class Chance implements RandomBits {
  private readonly words: Int32Array;

  constructor(seed: number | undefined) {
    if (seed !== undefined && !Number.isSafeInteger(seed)) throw new TypeError('the seed must be a whole number');
    this.words =
      seed === undefined
        ? Int32Array.from({ length: 4 }, () => Math.random() * 2 ** 32)
        : Int32Array.of(0, seed, Math.floor(seed / 2 ** 32), 1);
    // Seeds that are close start out alike.
    for (let round = 0; round < 16; round++) this.next(32);
  }

  next(bits: number): number {
    const { words } = this;
    const [b, c, count] = [words[1] as number, words[2] as number, words[3] as number];
    const result = (words[0] as number) + b + count;
    words[0] = b ^ (b >>> 9);
    words[1] = c + (c << 3);
    words[2] = ((c << 21) | (c >>> 11)) + result;
    words[3] = count + 1;
    return result >>> (32 - bits);
  }

  nextDouble(): number {
    return doubleOfBits(this);
  }

  save(): unknown {
    return [...this.words];
  }

  load(state: unknown): void {
    this.words.set(state as number[]);
  }
}

/** The sequence of java.util.Random, which Flink's RAND(seed) gives. */
export class JavaRandom implements RandomBits {
  private state: bigint;

  constructor(seed: number) {
    this.state = BigInt.asUintN(48, BigInt(seed) ^ 0x5deece66dn);
  }

  next(bits: number): number {
    this.state = BigInt.asUintN(48, this.state * 0x5deece66dn + 11n);
    return Number(this.state >> BigInt(48 - bits));
  }

  nextDouble(): number {
    return doubleOfBits(this);
  }

  save(): unknown {
    return this.state;
  }

  load(state: unknown): void {
    this.state = state as bigint;
  }
}

export function javaRandomOf(seed: number): JavaRandom {
  return new JavaRandom(seed);
}

/** As Java's nextInt. */
export function randomInteger(source: RandomBits, bound: number): number {
  if (bound <= 0) throw new RowError(`the bound of RAND_INTEGER must be positive, and is ${bound}`);
  if ((bound & (bound - 1)) === 0) return Math.floor((source.next(31) / 2 ** 31) * bound);
  for (;;) {
    const bits = source.next(31);
    // The last, partial run of remainders would favour the small ones.
    if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
  }
}

export function randomUuid(source: RandomBits): string {
  const digits = (fixed = 0, bits = 16): string => (fixed + source.next(bits)).toString(16).padStart(4, '0');
  return `${digits()}${digits()}-${digits()}-${digits(0x4000, 12)}-${digits(0x8000, 14)}-${digits()}${digits()}${digits()}`;
}
