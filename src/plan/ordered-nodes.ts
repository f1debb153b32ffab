import type { Scalar } from './expressions/index.js';
import type { Accumulation, MeasuredColumn, PlanColumn, PlanNode, SortKey } from './nodes.js';

/** The steps that take their rows in order. */
export type OrderedNode = Over | Match;

interface Ordering {
  readonly input: PlanNode;
  readonly columns: readonly PlanColumn[];
  readonly partitionBy: readonly Scalar[];
  /** On a stream, the first key is the time. */
  readonly orderBy: readonly SortKey[];
  /** Absent where it waits for the end of its input. */
  readonly time?: 'event' | 'processing';
}

/** Adds a column for each call. */
export interface Over extends Ordering {
  readonly kind: 'over';
  readonly frame: Frame;
  readonly measures: readonly MeasuredColumn[];
  readonly calls: readonly OverCall[];
  readonly ttl?: number;
}

/** Its ends are distances from the row, in rows or in the units in which the sort key is held. */
export interface Frame {
  readonly unit: 'rows' | 'range';
  readonly lower: number;
  readonly upper: number;
}

export type OverCall =
  /** `value` is over a row of the measures. */
  | { readonly kind: 'aggregate'; readonly value: Scalar }
  /** LAG, whose distance is negative, or LEAD. `value` and `fallback` are columns of the input. */
  | { readonly kind: 'shift'; readonly distance: number; readonly value: number; readonly fallback?: number }
  | { readonly kind: 'NTILE'; readonly tiles: number }
  | { readonly kind: 'ROW_NUMBER' | 'RANK' | 'DENSE_RANK' | 'PERCENT_RANK' | 'CUME_DIST' };

/** MATCH_RECOGNIZE. Its columns are the keys, then the measures. */
export interface Match extends Ordering {
  readonly kind: 'match';
  readonly time: 'event' | 'processing';
  readonly variables: readonly MatchVariable[];
  readonly within?: number;
  /** AFTER MATCH SKIP. The first and the last row are those of the variable `target`. */
  readonly skip: 'past' | 'next' | 'first' | 'last';
  readonly target?: number;
  /** The measures and the variables' conditions are over a row of these. */
  readonly reads: readonly MatchRead[];
  readonly measures: readonly Scalar[];
}

export interface MatchVariable {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  /** The next variable takes no row that fits this one. */
  readonly greedy: boolean;
  readonly condition?: Scalar;
}

/** A variable is its position in the pattern, and null stands for all of them. */
export type MatchRead =
  | {
      readonly kind: 'column';
      readonly variable: number | null;
      readonly from: 'first' | 'last';
      readonly offset: number;
      readonly column: number;
    }
  | { readonly kind: 'aggregate'; readonly variable: number | null; readonly measure: Accumulation }
  | { readonly kind: 'time' }
  | { readonly kind: 'clock' };
