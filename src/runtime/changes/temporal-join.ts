import type { Job, Stateful } from '../job.js';
import { Timers } from '../windows/timers.js';
import { KeyedState, type KeyedOptions } from './keyed-state.js';
import { DELETE, UPDATE_BEFORE, type RowKind } from './kinds.js';

export interface TemporalJoinOptions<Left, Right> extends KeyedOptions {
  readonly keepsLeft?: boolean;
  matches(left: Left, right: Right): boolean;
  emit(kind: RowKind, left: Left, right: Right | null): void;
}

interface VersionedKey<Left, Right> {
  readonly key: readonly unknown[];
  /** In the order of arrival, so that a retraction follows its row. */
  waiting: { readonly kind: RowKind; readonly time: number; readonly row: Left }[];
  /** By time. A deletion has no row. */
  readonly versions: { readonly time: number; readonly row: Right | null }[];
  /** The time and the order of its one timer that counts. */
  due: number;
  order: number;
}

/** Holds each left row until the watermark shows which version of its key was valid at its time. */
export class TemporalJoin<Left, Right> implements Stateful {
  readonly key: unknown[];
  private readonly state: KeyedState<VersionedKey<Left, Right>>;
  private readonly timers = new Timers<VersionedKey<Left, Right>>();
  private watermark = -Infinity;
  private nextOrder = 0;
  private readonly options: TemporalJoinOptions<Left, Right>;

  constructor(job: Job, options: TemporalJoinOptions<Left, Right>) {
    this.options = options;
    this.state = new KeyedState(job, options);
    this.key = this.state.key;
    job.operators.push(this);
  }

  addLeft(kind: RowKind, time: number, row: Left): void {
    this.entryDueBy(time).waiting.push({ kind, time, row });
  }

  addVersion(kind: RowKind, time: number, row: Right): void {
    // The old version stays valid until the time of the new one.
    if (kind === UPDATE_BEFORE) return;
    const { versions } = this.entryDueBy(time);
    const count = countVersionsUpTo(versions, time);
    const replaced = Number(versions[count - 1]?.time === time);
    versions.splice(count - replaced, replaced, { time, row: kind === DELETE ? null : row });
  }

  advance(watermark: number): void {
    // A row that is already behind the watermark waits for the next one.
    if (watermark <= this.watermark) return;
    this.watermark = watermark;
    for (let timer; (timer = this.timers.first) && timer.time <= watermark;) {
      this.timers.removeFirst();
      const { item } = timer;
      item.key.forEach((part, index) => (this.key[index] = part));
      if (timer.order === item.order && this.state.get() === item) this.release(item);
    }
  }

  save(): unknown {
    return [this.watermark, this.nextOrder];
  }

  load(state: unknown): void {
    [this.watermark, this.nextOrder] = state as [number, number];
    for (const { value: item } of this.state.entries())
      if (item.due !== Infinity) this.timers.add({ time: item.due, order: item.order, item });
  }

  private entryDueBy(time: number): VersionedKey<Left, Right> {
    const found = this.state.get();
    const entry = found ?? { key: this.key.slice(), waiting: [], versions: [], due: Infinity, order: -1 };
    if (!found || this.options.ttl !== undefined) this.state.set(entry);
    this.wakeBy(entry, time);
    return entry;
  }

  private wakeBy(item: VersionedKey<Left, Right>, time: number): void {
    if (time >= item.due) return;
    item.due = time;
    item.order = this.nextOrder++;
    this.timers.add({ time, order: item.order, item });
  }

  private release(entry: VersionedKey<Left, Right>): void {
    const { options, watermark } = this;
    const { waiting, versions } = entry;
    entry.waiting = waiting.filter(({ time }) => time > watermark);
    for (const { kind, time, row } of waiting) {
      if (time > watermark) continue;
      const version = versions[countVersionsUpTo(versions, time) - 1]?.row ?? null;
      if (version !== null && options.matches(row, version)) options.emit(kind, row, version);
      else if (options.keepsLeft) options.emit(kind, row, null);
    }
    versions.splice(0, countVersionsUpTo(versions, watermark) - 1);
    entry.due = Infinity;
    const earliest = entry.waiting.reduce((least, { time }) => Math.min(least, time), Infinity);
    this.wakeBy(entry, earliest);
    if (versions.length + entry.waiting.length === 0) this.state.delete(entry.key);
  }
}

function countVersionsUpTo(versions: readonly { readonly time: number }[], time: number): number {
  let low = 0;
  for (let high = versions.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((versions[middle] as { time: number }).time <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
