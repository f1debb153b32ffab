import { HopWindows } from './hop.js';
import type { Slice } from './sliced-windows.js';

interface SlicePart<Groups> {
  readonly start: number;
  readonly groups: Groups;
}

/**
 * A HOP whose cost does not grow with its overlap, for aggregates that merge alike in any order. A window is a tail,
 * which totals its slices before a pivot, plus the head, which totals those after. A slice itself holds only the rows
 * that have come since the last window fired.
 */
export class SlidingHopWindows<Groups> extends HopWindows<Groups> {
  /** Newest first. Each totals the time from its start to the pivot. */
  private tails: SlicePart<Groups>[] = [];
  private pivot = -Infinity;
  private head: Groups | null = null;
  /** What the head totals. They become the next tails. */
  private headParts: SlicePart<Groups>[] = [];
  private changed: Slice<Groups>[] = [];

  override save(): unknown {
    return [super.save(), this.tails, this.pivot, this.head, this.headParts];
  }

  override load(state: unknown): void {
    type Parts = SlicePart<Groups>[];
    const [sliced, ...own] = state as [unknown, Parts, number, Groups | null, Parts];
    super.load(sliced);
    [this.tails, this.pivot, this.head, this.headParts] = own;
    this.changed = this.slices.filter((slice) => slice.changed);
  }

  protected override onChange(slice: Slice<Groups>): void {
    this.changed.push(slice);
  }

  protected override fire(end: number): void {
    const { hop } = this;
    const start = end - hop.size;
    const due = this.changed.filter((slice) => slice.end <= end).sort((a, b) => a.start - b.start);
    this.changed = this.changed.filter((slice) => slice.end > end);
    for (const slice of due) this.takeRowsOf(slice, start > this.pivot);
    if (start > this.pivot) this.pivotAt(end);
    while ((this.tails.at(-1)?.start ?? start) < start) this.tails.pop();

    const tail = this.tails.at(-1);
    if (!tail || this.head === null) return hop.emit(tail?.groups ?? this.head ?? hop.create(), start, end);
    // A tail that no later window needs can take the head in place.
    const groups = tail.start === start ? tail.groups : this.copyOf(tail);
    hop.merge(groups, this.head);
    hop.emit(groups, start, end);
  }

  private takeRowsOf(slice: Slice<Groups>, willPivot: boolean): void {
    const part = { start: slice.start, groups: slice.groups };
    slice.groups = this.hop.create();
    slice.changed = false;
    if (part.start < this.pivot) return this.addToTails(part);
    this.headParts.push(part);
    if (!willPivot) this.hop.merge((this.head ??= this.hop.create()), part.groups);
  }

  /** Late rows count in every tail that starts at or before them. */
  private addToTails({ start, groups }: SlicePart<Groups>): void {
    const { tails } = this;
    const later = tails.filter((tail) => tail.start > start).length;
    if (tails[later]?.start !== start) tails.splice(later, 0, { start, groups: this.copyOf(tails[later - 1]) });
    for (const tail of tails.slice(later)) this.hop.merge(tail.groups, groups);
  }

  private pivotAt(end: number): void {
    this.tails = [];
    for (const part of this.headParts.sort((a, b) => b.start - a.start)) {
      const later = this.tails.at(-1);
      if (later?.start === part.start) this.hop.merge(later.groups, part.groups);
      else {
        if (later) this.hop.merge(part.groups, later.groups);
        this.tails.push(part);
      }
    }
    [this.pivot, this.head, this.headParts] = [end, null, []];
  }

  private copyOf(part: SlicePart<Groups> | undefined): Groups {
    const groups = this.hop.create();
    if (part) this.hop.merge(groups, part.groups);
    return groups;
  }
}
