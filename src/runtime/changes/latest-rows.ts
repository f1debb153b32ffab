import type { Job } from '../job.js';
import { KeyedState, type KeyedOptions } from './keyed-state.js';
import { DELETE, INSERT, stopJob, UPDATE_AFTER, UPDATE_BEFORE, type RowKind } from './kinds.js';

export interface LatestOptions<Row> extends KeyedOptions {
  readonly same: (a: Row, b: Row) => boolean;
  readonly emit: (kind: RowKind, row: Row) => void;
}

/** An upsert does not say what it replaces, so each key's last row is kept, as in Flink's ChangelogNormalize. */
export class LatestRows<Row> {
  readonly key: unknown[];
  private readonly state: KeyedState<Row>;
  private readonly job: Job;
  private readonly options: LatestOptions<Row>;

  constructor(job: Job, options: LatestOptions<Row>) {
    this.job = job;
    this.options = options;
    this.state = new KeyedState(job, options);
    this.key = this.state.key;
  }

  put(row: Row): void {
    const last = this.state.get();
    // With a time to live, an update that changes nothing keeps the state of the steps above alive.
    if (last !== undefined && this.options.ttl === undefined && this.options.same(last, row)) return;
    this.state.set(row);
    if (last !== undefined) this.emit(UPDATE_BEFORE, last);
    this.emit(last === undefined ? INSERT : UPDATE_AFTER, row);
  }

  remove(): void {
    const last = this.state.get();
    if (last === undefined) return;
    this.state.delete();
    this.emit(DELETE, last);
  }

  private emit(kind: RowKind, row: Row): void {
    try {
      this.options.emit(kind, row);
    } catch (cause) {
      throw stopJob(this.job, cause);
    }
  }
}
