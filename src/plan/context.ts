import type { Analysis, BoundSelect, ResultColumn } from '../analysis/bound.js';
import type { ExpressionIdentity } from '../analysis/expression-identity.js';
import type { FlinkVersion } from '../analysis/flink-versions.js';
import type { SqlType } from '../analysis/types/sql-type.js';
import type { Problem } from '../source/diagnostic.js';
import type { Span } from '../source/span.js';
import type { CommonTable, Expression, Name, Select } from '../syntax/tree/index.js';
import type { PlanNode } from './nodes.js';
import { Refusal } from './refusal.js';
import type { StateOptions } from './state-options.js';

/** What planning one statement can see. */
export interface Planning {
  readonly analysis: Analysis;
  readonly selects: ReadonlyMap<Select, BoundSelect>;
  readonly identity: ExpressionIdentity;
  readonly text: string;
  readonly flink: FlinkVersion;
  readonly mode: 'streaming' | 'batch';
  readonly timeZone: string;
  readonly state: StateOptions;
  readonly commonTables: Map<CommonTable, PlanNode>;
  /** What the calls of supplied functions return, where their places say so. */
  readonly statedTypes: Map<Expression, SqlType>;
  table(name: Name): PlanNode;
  readonly warn: (problem: Problem) => void;
}

/** Flink runs this, and the runtime does not. */
export function unsupported(span: Span, message: string, more: Pick<Problem, 'detail' | 'fix'> = {}): never {
  throw new Refusal('unsupported', { span, message, ...more });
}

/** No operator runs this, in Flink or here. `lint` has a rule for it, which a script may ignore. */
export function invalid(span: Span, message: string, more: Pick<Problem, 'detail' | 'fix'> = {}): never {
  throw new Refusal('type', { span, message, ...more });
}

export function boundSelect(node: Select, { selects }: Planning): BoundSelect {
  const select = selects.get(node);
  if (!select) throw new Error('a SELECT was not bound');
  return select;
}

export function resultsOf(node: Select, planning: Planning): readonly ResultColumn[] {
  const star = node.items.find(({ expression }) => expression.kind === 'star');
  if (star && planning.analysis.results.get(node)?.open)
    unsupported(star, 'the columns that this stands for are not known', { fix: 'list them' });
  return boundSelect(node, planning).results;
}
