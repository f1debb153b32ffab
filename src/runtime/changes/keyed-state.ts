import type { Job, Stateful } from '../job.js';
import { KeyTree } from '../windows/key-tree.js';

export interface KeyedEntry<Value> {
  readonly key: readonly unknown[];
  value: Value;
  /** By the clock. */
  written: number;
}

export interface KeyedOptions {
  /** How many values make a key. */
  readonly parts: number;
  /** `table.exec.state.ttl`: a key is forgotten this long after it was last written. */
  readonly ttl?: number;
}

/** A value for each key, which no watermark clears. */
export class KeyedState<Value> implements Stateful {
  /** Set its parts before `get`, `set` and `delete`. It is reused, so that a row builds no key. */
  readonly key: unknown[] = [];
  private tree = new KeyTree<KeyedEntry<Value>>();
  private nextSweep = -Infinity;
  private readonly job: Job;
  private readonly parts: number;
  private readonly ttl: number;

  constructor(job: Job, { parts, ttl = Infinity }: KeyedOptions) {
    this.job = job;
    this.parts = parts;
    this.ttl = ttl;
    job.operators.push(this);
  }

  get(): Value | undefined {
    const entry = this.tree.get(this.key);
    return entry === undefined || this.hasExpired(entry.written) ? undefined : entry.value;
  }

  /** Also call it after a change in place, to start the value's time to live anew. */
  set(value: Value): void {
    const entry = this.tree.get(this.key);
    const written = this.job.time;
    if (entry === undefined) this.tree.set(this.key, { key: this.key.slice(), value, written });
    else {
      entry.value = value;
      entry.written = written;
    }
    if (this.ttl !== Infinity && written >= this.nextSweep) this.sweep();
  }

  delete(key: readonly unknown[] = this.key): void {
    this.tree.delete(key);
  }

  hasExpired(written: number): boolean {
    return this.ttl !== Infinity && this.job.time - written >= this.ttl;
  }

  entries(): KeyedEntry<Value>[] {
    return [...this.tree.values(this.parts)];
  }

  /** Gives every entry, and forgets them. */
  drain(): KeyedEntry<Value>[] {
    const entries = this.entries();
    this.tree = new KeyTree();
    return entries;
  }

  save(): unknown {
    return this.entries();
  }

  load(state: unknown): void {
    for (const entry of state as KeyedEntry<Value>[]) this.tree.set(entry.key, entry);
  }

  /** It only frees memory: `get` gives no expired value. */
  private sweep(): void {
    this.nextSweep = this.job.time + this.ttl;
    for (const { key, written } of this.entries()) if (this.hasExpired(written)) this.tree.delete(key);
  }
}
