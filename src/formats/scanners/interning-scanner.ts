import { UNUSUAL, type Scanner } from './scanner.js';

/** A longer value is not remembered. This many words hold a UUID. */
const WORDS = 10;
const FIRST_SLOTS = 64;
const MOST_SLOTS = 32_768;
const MOST_PROBES = 8;
const ONES = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const SPACES = 0x20202020;

/**
 * Reads up to a control character or one of two stop bytes, four bytes at a time, and remembers what each run of bytes
 * meant. A key that has been seen costs no decoding and no new string, and a Map has its hash already.
 */
export class InterningScanner implements Scanner {
  end = UNUSUAL;
  private readonly stopA: number;
  private readonly stopB: number;
  private readonly scanned = new Int32Array(WORDS);
  /** For each slot, one more than the number of its entry. */
  private slots = new Int32Array(FIRST_SLOTS);
  private shift = 32 - Math.log2(FIRST_SLOTS);
  /** For each entry, its bytes with zeros after them. */
  private words = new Int32Array((FIRST_SLOTS / 4) * WORDS);
  private values: unknown[] = [];

  /** `read` gives undefined for bytes that are unusual. */
  constructor(
    stops: readonly [number, number],
    private readonly read: (start: number, end: number) => unknown,
  ) {
    this.stopA = Math.imul(stops[0], ONES);
    this.stopB = Math.imul(stops[1], ONES);
  }

  scan(view: DataView, start: number): unknown {
    const { scanned } = this;
    let hash = 0;
    let count = 0;
    let at = start;
    for (let stops = 0; stops === 0; count++) {
      let word = view.getInt32(at, true);
      const a = word ^ this.stopA;
      const b = word ^ this.stopB;
      // The high bit of each byte that is a stop or is below a space. The lowest one is always right.
      stops = (((a - ONES) & ~a) | ((b - ONES) & ~b) | ((word - SPACES) & ~word)) & HIGH_BITS;
      if (stops === 0) at += 4;
      else {
        const bits = 24 - Math.clz32(stops & (0 - stops));
        word &= ~(-1 << bits);
        at += bits >> 3;
      }
      if (count < WORDS) scanned[count] = word;
      hash = Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
    }
    this.end = at;
    if (count > WORDS) return this.readNew(start);
    const { slots, words } = this;
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      const slot = ((hash >>> this.shift) + probe) & (slots.length - 1);
      const entry = (slots[slot] as number) - 1;
      if (entry < 0) return this.remember(slot, count, start);
      let same = 0;
      while (same < count && words[entry * WORDS + same] === scanned[same]) same++;
      if (same === count) return this.values[entry];
    }
    return this.remember(hash >>> this.shift, count, start);
  }

  private readNew(start: number): unknown {
    const value = this.read(start, this.end);
    if (value === undefined) this.end = UNUSUAL;
    return value;
  }

  private remember(slot: number, count: number, start: number): unknown {
    const value = this.readNew(start);
    if (value === undefined) return value;
    const offset = this.values.length * WORDS;
    for (let at = 0; at < count; at++) this.words[offset + at] = this.scanned[at] as number;
    this.slots[slot] = this.values.push(value);
    if (offset + WORDS === this.words.length) this.startAfresh();
    return value;
  }

  /** Forgetting all is as good as rehashing: the keys that still occur come back at once. */
  private startAfresh(): void {
    this.values = [];
    if (this.slots.length === MOST_SLOTS) return void this.slots.fill(0);
    this.slots = new Int32Array(this.slots.length * 2);
    this.words = new Int32Array(this.words.length * 2);
    this.shift--;
  }
}
