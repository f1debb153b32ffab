import type { Span } from '../../source/span.js';
import type { Column } from '../columns.js';

/**
 * What a step can do with a column.
 *
 * - `value`: make it part of a statement's result.
 * - `condition`: test it, so that the planner may push a predicate down to it.
 * - `filter`: such a test, and one that the script shows on this column's table alone.
 * - `key`: group, partition or sort by it.
 * - `attribute`: need it to stay a time attribute, if it is one.
 * - `order`: aggregate it in the order of its rows.
 *
 * Each condition is also one of these, which tell what it can fold into where other columns are constants:
 *
 * - `alone`: it reads no other column of its table, or only bounds.
 * - `optional`: it is an OR, and one alternative does without this column.
 * - `entangled`: any other.
 */
export type Effect =
  'value' | 'condition' | 'filter' | 'key' | 'attribute' | 'order' | 'alone' | 'optional' | 'entangled';

/** For each effect, the columns that it reaches, each with one step that causes it. */
export type Reach = Readonly<Record<Effect, ReadonlyMap<Column, Span>>>;

/** Collects effects, and carries each down to the columns that its column is computed from. */
export class Effects {
  private readonly reach: Record<Effect, Map<Column, Span>> = {
    value: new Map(),
    condition: new Map(),
    filter: new Map(),
    key: new Map(),
    attribute: new Map(),
    order: new Map(),
    alone: new Map(),
    optional: new Map(),
    // Last, since a condition can add to it on its way down.
    entangled: new Map(),
  };
  private readonly equals = new Map<Column, Column[]>();

  add(column: Column, effects: readonly Effect[], step: Span): void {
    for (const effect of effects) if (!this.reach[effect].has(column)) this.reach[effect].set(column, step);
  }

  /** The planner carries a predicate across a join's equality, from wherever below the join it stands. */
  equate(left: Column, right: Column): void {
    const link = (from: Column, to: Column): void => {
      const others = this.equals.get(from);
      if (others) others.push(to);
      else this.equals.set(from, [to]);
    };
    for (const root of rootsOf(left)) link(root, right);
    for (const root of rootsOf(right)) link(root, left);
  }

  carriedDown(): Reach {
    for (const [effect, reach] of Object.entries(this.reach)) {
      const crossesJoins = effect === 'condition' || effect === 'filter' || effect === 'alone';
      // A Map's iterator also visits what is added on the way.
      for (const [column, step] of reach) {
        if (effect === 'condition' && column.origin && column.sources.length > 1) this.add(column, ['entangled'], step);
        for (const source of column.sources) if (!reach.has(source)) reach.set(source, step);
        if (crossesJoins)
          for (const other of this.equals.get(column) ?? []) if (!reach.has(other)) reach.set(other, step);
      }
    }
    return this.reach;
  }
}

/** The columns, and all that they are computed from. */
export function lineageOf(columns: Iterable<Column>): Set<Column> {
  const lineage = new Set(columns);
  for (const { sources } of lineage) for (const source of sources) lineage.add(source);
  return lineage;
}

function rootsOf(column: Column): Column[] {
  return [...lineageOf([column])].filter(({ sources }) => !sources.length);
}
