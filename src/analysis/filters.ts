import type { Span } from '../source/span.js';
import type { Analysis } from './bound.js';
import type { Column } from './columns.js';

/** Collects a script's filters, then follows each as far down as Flink's planner may push it. */
export class Filters {
  private readonly filters: { column: Column; span: Span; pins: boolean }[] = [];
  private readonly equals = new Map<Column, Column[]>();

  add(column: Column, span: Span, pins: boolean): void {
    this.filters.push({ column, span, pins });
  }

  /** A join's equality carries a filter on one side over to the other. */
  equate(left: Column, right: Column, span: Span): void {
    for (const [from, to] of [
      [left, right],
      [right, left],
    ] as const) {
      const others = this.equals.get(from) ?? [];
      others.push(to);
      this.equals.set(from, others);
      if (from.facts.constant) this.add(to, span, true);
    }
  }

  pushDown(): Pick<Analysis, 'filtered' | 'pinned'> {
    const filtered = new Map<Column, Span>();
    const pinned = new Map<Column, Span>();
    const pending = this.filters.toReversed();
    for (let filter; (filter = pending.pop());) {
      const { column, span, pins } = filter;
      if ((pins ? pinned : filtered).has(column)) continue;
      if (pins) pinned.set(column, span);
      if (!filtered.has(column)) filtered.set(column, span);
      // Any filter on `k = 'a' AS flag` may pin k. No filter on `HOUR(ts)` pins ts.
      const pinsSources = column.derivation === 'condition' || (pins && column.derivation === 'copy');
      for (const source of column.sources) pending.push({ column: source, span, pins: pinsSources });
      for (const other of this.equals.get(column) ?? []) pending.push({ column: other, span, pins });
    }
    return { filtered, pinned };
  }
}
