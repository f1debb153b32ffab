import type { Job } from '../job.js';
import { SlicedWindows, type Slice, type SlicedOptions } from './sliced-windows.js';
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

/**
 * A HOP whose cost does not grow with its overlap, for aggregates that merge alike in any order. A window is the
 * slices before a pivot, whose totals from each slice up to the pivot are kept, plus a running total of those after.
 */
export class SlidingHopWindows<Groups> extends HopWindows<Groups> {
  /** Newest first. Each holds its own slice and all later ones before the pivot. */
  private tails: Slice<Groups>[] = [];
  private head: Groups | undefined;
  private pivot = -Infinity;
  /** The tails and the head hold every slice before this time. */
  private mergedUntil = -Infinity;

  protected override touch(slice: Slice<Groups>): void {
    // A late row: the next window starts afresh.
    if (slice.start < this.mergedUntil) this.pivot = -Infinity;
  }

  protected override fire(end: number): void {
    const { hop } = this;
    const start = end - hop.size;
    // On a fixed grid, so that the order of results does not depend on when a snapshot was restored.
    const pivot = gridStart(end, hop.size, hop.offset ?? 0);
    if (pivot !== this.pivot) this.pivotAt(pivot);
    for (const slice of this.slices.slice(this.indexAfter(this.mergedUntil), this.indexAfter(end))) {
      hop.merge((this.head ??= hop.create()), slice.groups);
    }
    this.mergedUntil = end;
    while ((this.tails.at(-1)?.start ?? start) < start) this.tails.pop();
    const tail = this.tails.at(-1);
    // A tail that no later window needs can take the head in place.
    const isLastUse = tail !== undefined && tail.start < start + hop.slide;
    const groups = isLastUse ? tail.groups : hop.create();
    if (tail && !isLastUse) hop.merge(groups, tail.groups);
    if (this.head !== undefined) hop.merge(groups, this.head);
    hop.emit(groups, start, end);
  }

  private pivotAt(pivot: number): void {
    this.tails = [];
    for (const slice of this.slices.slice(0, this.indexAfter(pivot)).reverse()) {
      const groups = this.hop.create();
      this.hop.merge(groups, slice.groups);
      const later = this.tails.at(-1);
      if (later) this.hop.merge(groups, later.groups);
      this.tails.push({ start: slice.start, end: pivot, groups });
    }
    this.head = undefined;
    this.pivot = this.mergedUntil = pivot;
  }
}
