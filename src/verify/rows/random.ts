import { createHash } from 'node:crypto';

/** Numbers that depend on nothing but the seed's text. */
export class Random {
  private block = Buffer.alloc(0);
  private offset = 0;
  private blocks = 0;

  constructor(private readonly seed: string) {}

  /** From 0 up to, and without, 1. */
  fraction(): number {
    if (this.offset === this.block.length) {
      this.block = createHash('sha512').update(`${this.blocks++} ${this.seed}`).digest();
      this.offset = 0;
    }
    this.offset += 4;
    return this.block.readUInt32LE(this.offset - 4) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  bytes(count: number): Buffer {
    const bytes = Buffer.alloc(Math.ceil(count / 4) * 4);
    for (let at = 0; at < count; at += 4) bytes.writeUInt32LE(this.fraction() * 2 ** 32, at);
    return bytes.subarray(0, count);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }
}
