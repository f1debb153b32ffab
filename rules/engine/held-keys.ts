import type { BoundSelect } from '../../src/analysis/bound.js';
import type { KeyMatcher } from '../../src/analysis/key-matching.js';
import type { Grouping } from '../../src/analysis/readers/index.js';
import { lineageOf } from '../../src/analysis/readers/reach.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import type { RuleContext } from './rule.js';

interface Grouped {
  readonly select: BoundSelect;
  /** By their identities. */
  readonly keys: ReadonlyMap<number, Expression>;
  readonly matcher: KeyMatcher;
  readonly context: Pick<RuleContext, 'statement'>;
}

/** Whether a step above groups by every key of this SELECT. */
export function holdsEveryKey(grouping: Grouping, { keys, matcher, select, context }: Grouped): boolean {
  const lineage = lineageOf(grouping.keys);
  const held = new Set<number>();
  select.outputs.forEach((column, { expression }) => {
    if (lineage.has(column)) matcher.walk(expression, (node) => void held.add(context.statement.identity.of(node)));
  });
  return [...keys].every(([id, key]) => held.has(id) || key.kind === 'literal');
}
