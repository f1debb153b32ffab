import { isBefore } from '../../src/analysis/flink-versions.js';
import { lastPart, type CreateView, type Identifier } from '../../src/syntax/tree/index.js';
import type { Refusal } from '../engine/refusal-check.js';
import type { RuleContext } from '../engine/rule.js';
import { repeatsIn } from './repeats.js';

/** Flink numbers a name that a `*` repeats. Older versions number any. */
export function refusalsOfView({ columns, query }: CreateView, { flink }: RuleContext): Refusal[] {
  const items = query.kind === 'select' && !isBefore(flink, '1.20') ? query.items : [];
  const names = items.flatMap(
    ({ alias, expression }): Identifier | [] => alias ?? (expression.kind === 'name' ? lastPart(expression) : []),
  );
  return repeatsIn(columns ?? names).map((span) => ({
    span,
    message: `this view has a column ${span.name} already`,
    fix: 'give one of them another name',
  }));
}
