import { plainReference } from '../../src/analysis/bind/names.js';
import type { BoundSelect } from '../../src/analysis/bound.js';
import { expandGroupingSets, hasGroupingSets, setOf, type GroupingSet } from '../../src/analysis/grouping-sets.js';
import { KeyMatcher } from '../../src/analysis/key-matching.js';
import { BOUND_NAMES } from '../../src/analysis/windows.js';
import type { Expression, GroupBy } from '../../src/syntax/tree/index.js';
import { keysOf } from '../../src/syntax/walk.js';
import type { RuleContext } from '../engine/rule.js';

/** A SELECT with ROLLUP, CUBE or GROUPING SETS. */
export interface Site {
  readonly context: RuleContext;
  readonly select: BoundSelect;
  readonly groupBy: GroupBy;
  readonly sets: readonly GroupingSet[];
  /** The keys of all sets. */
  readonly keys: GroupingSet;
  readonly matcher: KeyMatcher;
  /** The ids of the keys that some set lacks. */
  readonly rolledUp: ReadonlySet<number>;
}

export function siteOf(select: BoundSelect, context: RuleContext): Site | undefined {
  const { groupBy } = select.node;
  if (!hasGroupingSets(groupBy)) return undefined;
  const { identity } = context.statement;
  const sets = expandGroupingSets(groupBy, identity);
  const keys = setOf(groupBy.elements.flatMap(keysOf), identity);
  const rolledUp = new Set([...keys.keys()].filter((id) => sets.some((set) => !set.has(id))));
  return {
    context,
    select,
    groupBy,
    sets,
    keys,
    matcher: new KeyMatcher(keys, identity, context.analysis.references),
    rolledUp,
  };
}

/** Over a view that the script does not define, only the name tells. */
export function isWindowBound(key: Expression, { context }: Site): boolean {
  const column = plainReference(key, context.analysis.references)?.column;
  return (
    column !== undefined &&
    (column.facts.bound !== undefined || Object.values<string>(BOUND_NAMES).includes(column.name))
  );
}
