import type { BoundSelect } from '../../src/analysis/bound.js';
import { windowsIn } from '../../src/analysis/bounded-windows.js';
import type { AttributeLoss } from '../../src/analysis/columns.js';
import { lineageOf } from '../../src/analysis/readers/reach.js';
import { tvfAggregatesOf } from '../../src/analysis/tvf-aggregates.js';
import { fixedKey } from '../window-filter.js';
import type { Site } from './site.js';

/** The step at which an earlier window's time stops being an attribute, though it looks like a window step. */
export function lossOfInheritedTime({ window: { time }, select, context }: Site): AttributeLoss | undefined {
  const bound = time?.facts.bound;
  if (!time || bound?.role !== 'time') return undefined;
  const lineage = lineageOf([time]);
  const isOfGroupWindow = windowsIn([bound.windows]).some(({ form }) => form === 'group');
  const passesOn = ({ results }: BoundSelect): boolean => results.some(({ column }) => lineage.has(column));
  const statements = new Set([context.statement]);
  for (const { reads } of statements) for (const view of reads) statements.add(view);
  for (const statement of statements)
    for (const step of statement.selects.filter((other) => other === select || passesOn(other))) {
      const join = isOfGroupWindow && step.joins.find(({ kind }) => kind === 'window');
      if (join) return { span: join.node.right, cause: 'a regular join' };
      const fixed = tvfAggregatesOf([step]).some((aggregate) => fixedKey(aggregate, { ...context, statement }));
      if (fixed) return { span: step.node, cause: 'an aggregation whose bound a filter fixes' };
    }
  return undefined;
}
