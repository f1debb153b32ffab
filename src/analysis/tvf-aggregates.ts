import type { Expression } from '../syntax/tree/index.js';
import { worstDetour } from './bind/detours.js';
import type { BoundSelect } from './bound.js';
import { windowsBoundedBy } from './bounded-windows.js';
import type { Column } from './columns.js';
import { isInEverySet } from './grouping-sets.js';
import { likelyAttribute, type BoundRole, type Detour, type Window } from './windows.js';

/** A SELECT that groups the rows of a window TVF by both bounds, and so is meant as a window aggregate. */
export interface TvfAggregate {
  readonly select: BoundSelect;
  /** Over a UNION ALL, that of its first branch. */
  readonly window: Window;
  /** The keys that are bounds of the window. */
  readonly bounds: readonly Column[];
  readonly onProcessingTime: boolean;
  readonly detour?: Detour;
}

export function tvfAggregatesOf(selects: readonly BoundSelect[]): TvfAggregate[] {
  const aggregates: TvfAggregate[] = [];
  for (const select of selects) {
    if (select.groupWindows.length || !select.groupedBy.size) continue;
    const bounds = [...select.groupedBy.values()].filter(isRawBound);
    const window = windowsBoundedBy(bounds).at(0)?.[0];
    if (!window || !isBoundInEverySet(select, 'start') || !isBoundInEverySet(select, 'end')) continue;
    const detour = worstDetour([select.detour, ...bounds.map(({ facts }) => facts.bound?.detour)]);
    aggregates.push({ select, window, bounds, onProcessingTime: likelyAttribute(window) === 'processing', detour });
  }
  return aggregates;
}

/** A TVF's bound that no aggregate has read yet. */
export function isRawBound({ facts: { bound } }: Column): boolean {
  return bound?.aggregated === false;
}

export function isBoundInEverySet({ node, groupedBy }: BoundSelect, role: BoundRole): boolean {
  const isBound = (key: Expression): boolean => groupedBy.get(key)?.facts.bound?.role === role;
  return node.groupBy ? isInEverySet(node.groupBy, isBound) : [...groupedBy.keys()].some(isBound);
}
