import type { Span } from '../source/span.js';
import type { Column } from './columns.js';

/** A filter has the first effect always, and may have the others. See `predicates.ts`. */
export type FilterEffect = 'filters' | 'pins' | 'unusual';

/** For each effect, the columns that some filter of the script reaches with it, and one such filter. */
export type FilterReach = Readonly<Record<FilterEffect, ReadonlyMap<Column, Span>>>;

interface Filter {
  readonly column: Column;
  readonly span: Span;
  readonly effect: FilterEffect;
}

/** Collects a script's filters, then follows each as far down as Flink's planner may push it. */
export class Filters {
  private readonly filters: Filter[] = [];
  private readonly equals = new Map<Column, Column[]>();

  add(column: Column, span: Span, effects: { readonly pins: boolean; readonly unusual: boolean }): void {
    this.filters.push({ column, span, effect: 'filters' });
    if (effects.pins) this.filters.push({ column, span, effect: 'pins' });
    if (effects.unusual) this.filters.push({ column, span, effect: 'unusual' });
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
      if (from.facts.constant) this.add(to, span, { pins: true, unusual: false });
    }
  }

  pushDown(): FilterReach {
    const reach: Record<FilterEffect, Map<Column, Span>> = { filters: new Map(), pins: new Map(), unusual: new Map() };
    const pending = this.filters.toReversed();
    for (let filter; (filter = pending.pop());) {
      const { column, span, effect } = filter;
      if (reach[effect].has(column)) continue;
      reach[effect].set(column, span);
      for (const source of column.sources) {
        // No filter on `HOUR(ts)` pins ts, but any filter on `k = 'a' AS flag` may pin k.
        if (effect !== 'pins' || column.derivation !== 'function') pending.push({ column: source, span, effect });
        if (column.derivation === 'condition')
          pending.push({ column: source, span, effect: 'pins' }, { column: source, span, effect: 'unusual' });
      }
      for (const other of this.equals.get(column) ?? []) pending.push({ column: other, span, effect });
    }
    return reach;
  }
}
