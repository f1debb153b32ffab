import type { Identifier, Name, Ordered, Query, With } from '../syntax/tree/index.js';
import { inputAt, project, rename } from './columns.js';
import { invalid, type Planning } from './context.js';
import type { PlanNode } from './nodes.js';
import { RowLayout } from './row-layout.js';
import { planSelect } from './select.js';
import { planSetOperation } from './set-operations.js';
import { ordinalOf, planOrder, sortKeyOf } from './sorting.js';
import { ROWTIME } from './tables.js';
import { planValues } from './values.js';

export function planQuery(query: Query, planning: Planning): PlanNode {
  switch (query.kind) {
    case 'select':
      return planSelect(query, planning);
    case 'parenthesizedQuery':
      return planQuery(query.inner, planning);
    case 'tableQuery':
      return planTableName(query.name, planning);
    case 'with':
      return planWith(query, planning);
    case 'setOperation':
      return planSetOperation(query, planning);
    case 'ordered':
      return planOrdered(query, planning);
    case 'values':
      return planValues(query, planning);
  }
}

export function planTableName(name: Name, planning: Planning): PlanNode {
  const target = planning.analysis.tables.get(name);
  return (target && 'query' in target ? planning.commonTables.get(target) : undefined) ?? planning.table(name);
}

/** Applies a column list such as the one in `AS t (a, b)`. */
export function withColumnNames(node: PlanNode, names: readonly Identifier[] | undefined): PlanNode {
  if (!names?.length) return node;
  return rename(
    withoutRowtime(node, names.length),
    names.map(({ name }) => name),
  );
}

/** A table's rows carry a `$rowtime` that it does not declare, and that has no place where columns go by position. */
export function withoutRowtime(node: PlanNode, width: number | undefined): PlanNode {
  if (width !== node.columns.length - 1) return node;
  const items = node.columns.map(({ name }, index) => ({ name, value: inputAt(node, index) }));
  return project(
    node,
    items.filter(({ name }) => name !== ROWTIME),
  );
}

function planWith({ definitions, body }: With, planning: Planning): PlanNode {
  for (const table of definitions)
    planning.commonTables.set(table, withColumnNames(planQuery(table.query, planning), table.columns));
  return planQuery(body, planning);
}

/** Above a set operation or parentheses, ORDER BY sees only the result. */
function planOrdered(query: Ordered, planning: Planning): PlanNode {
  if (query.body.kind === 'select') return planSelect(query.body, planning);
  const input = planQuery(query.body, planning);
  const layout = RowLayout.of(input, undefined, planning);
  const orderBy = query.orderBy.map((item) => {
    const ordinal = ordinalOf(item.expression);
    if (ordinal !== undefined && !input.columns[ordinal]) invalid(item, 'the result has no column of this number');
    return sortKeyOf(item, ordinal === undefined ? layout.value(item.expression) : inputAt(input, ordinal));
  });
  return planOrder(input, query, { orderBy, partitionBy: [] }, planning);
}
