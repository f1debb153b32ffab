import { KeyedState } from '../changes/keyed-state.js';
import { DELETE, INSERT } from '../changes/kinds.js';
import type { Job } from '../job.js';
import { FramePlace, type FrameOptions } from './frames.js';

export interface SortedFrameOptions<Row, Group> extends FrameOptions<Row, Group> {
  /** The frame's ends, as distances from its row. They are negative before it. */
  readonly lower: number;
  readonly upper: number;
  /** Taking a row back leaves no trace. Otherwise a frame that loses a row is computed anew. */
  readonly retracts?: boolean;
  readonly descending?: boolean;
  compare(a: Row, b: Row): number;
  /** The sort key that a RANGE measures its distances on. */
  position?(row: Row): number | bigint | null;
}

/** OVER in batch mode: each partition is sorted when the input ends. */
export class SortedFrames<Row, Group> {
  readonly key: unknown[];
  private readonly state: KeyedState<Row[]>;
  private readonly options: SortedFrameOptions<Row, Group>;

  constructor(job: Job, options: SortedFrameOptions<Row, Group>) {
    this.options = options;
    this.state = new KeyedState(job, options);
    this.key = this.state.key;
  }

  add(row: Row): void {
    const rows = this.state.get();
    if (rows === undefined) this.state.set([row]);
    else rows.push(row);
  }

  advance(watermark: number): void {
    if (watermark !== Infinity) return;
    for (const { value: rows } of this.state.drain()) this.emitAll(rows.sort((a, b) => this.options.compare(a, b)));
  }

  private emitAll(rows: readonly Row[]): void {
    const { options } = this;
    const place = new FramePlace<Row>();
    place.rows = rows;
    place.size = rows.length;
    let group = options.create();
    // The group holds the rows from `start` up to `end`.
    let start = 0;
    let end = 0;
    rows.forEach((row, index) => {
      place.index = index;
      place.number = index + 1;
      if (index === place.lastPeer) {
        place.rank = index + 1;
        place.denseRank++;
        do place.lastPeer++;
        while (place.lastPeer < rows.length && options.compare(rows[place.lastPeer] as Row, row) === 0);
      }
      const before = start;
      for (; start < rows.length && this.beyond(rows, start, index, options.lower) < 0; start++)
        if (options.retracts && start < end) options.change(group, rows[start] as Row, DELETE);
      if (start > before && !options.retracts) [group, end] = [options.create(), start];
      for (end = Math.max(start, end); end < rows.length && this.beyond(rows, end, index, options.upper) <= 0; end++)
        options.change(group, rows[end] as Row, INSERT);
      options.emit(row, group, place);
    });
  }

  /** Positive if the row at `other` is past the point that lies at `distance` from the row at `index`. */
  private beyond(rows: readonly Row[], other: number, index: number, distance: number): number {
    const { options } = this;
    if (options.unit === 'rows' || !Number.isFinite(distance)) return other - index - distance;
    const [a, b] = [rows[other] as Row, rows[index] as Row];
    const [to, from] = [options.position?.(a) ?? null, options.position?.(b) ?? null];
    if (distance === 0 || to === null || from === null) return options.compare(a, b);
    const apart = typeof to === 'number' && typeof from === 'number' ? to - from : Number(BigInt(to) - BigInt(from));
    return (options.descending ? -apart : apart) - distance;
  }
}
