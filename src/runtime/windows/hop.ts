import type { Job } from '../job.js';
import { SlicedWindows, type SlicedOptions } from './sliced-windows.js';
import { gridStart } from './window-time.js';

export interface HopOptions<Groups> extends SlicedOptions<Groups> {
  readonly slide: number;
  /** The greatest common divisor of the size and the slide. */
  readonly slice: number;
  /** Flink's TVF merges a window's slices from the newest, and its group window from the oldest. */
  readonly newestFirst?: boolean;
  merge(into: Groups, from: Groups): void;
}

/** Merges a window's slices each time one fires. */
export class HopWindows<Groups> extends SlicedWindows<Groups> {
  protected readonly hop: HopOptions<Groups>;

  constructor(job: Job, hop: HopOptions<Groups>) {
    super(job, hop, hop.slide);
    this.hop = hop;
  }

  protected boundsAt(time: number): { start: number; end: number } {
    const start = gridStart(time, this.hop.slice, this.hop.offset ?? 0);
    return { start, end: start + this.hop.slice };
  }

  protected firstEndOf({ start }: { start: number }): number {
    const { size, slide, offset = 0 } = this.hop;
    return gridStart(start - size, slide, offset) + slide + size;
  }

  protected lastEndOf({ start }: { start: number }): number {
    return gridStart(start, this.hop.slide, this.hop.offset ?? 0) + this.hop.size;
  }

  protected fire(end: number): void {
    const slices = this.slices.slice(0, this.indexAfter(end));
    const groups = this.hop.create();
    for (const slice of this.hop.newestFirst ? slices.reverse() : slices) this.hop.merge(groups, slice.groups);
    this.hop.emit(groups, end - this.hop.size, end);
  }
}
