import { isAggregateCall } from '../analysis/functions.js';
import { BIGINT, withNullable } from '../analysis/types/families.js';
import type { Expression, Query, Subquery } from '../syntax/tree/index.js';
import { findNode, queryWithoutParentheses, walk, withoutParentheses } from '../syntax/walk.js';
import { inputAt, project } from './columns.js';
import { unsupported } from './context.js';
import { planCorrelated } from './correlation.js';
import { callOf, literalOf, type Scalar } from './expressions/index.js';
import type { Rows } from './from.js';
import { groupedOf, plainGroupingOf } from './grouped.js';
import { regularJoinOf, splitTerms } from './joins.js';
import type { Grouped, PlanNode } from './nodes.js';
import { requireComputable } from './row-layout.js';
import { asSubqueryTest, planMarks } from './subquery-tests.js';

export interface SubqueryPlace {
  /** Computes what IN looks for. Default: over the rows. */
  readonly lower?: (expression: Expression, rows: Rows) => Scalar;
  /** Whether to leave a node and all that is in it. */
  readonly skips?: (node: Expression) => boolean;
}

/** Joins each subquery of the expressions to the rows, whose layout then gives its value. */
export function attachSubqueries(from: Rows, expressions: readonly Expression[], place: SubqueryPlace = {}): Rows {
  const { lower = (expression, { layout }) => layout.value(expression), skips } = place;
  let rows = from;
  const attach = (expression: Expression): void =>
    walk(expression, (node) => {
      if (rows.layout.attachedValue(node) || skips?.(node)) return false;
      const test = node.kind === 'in' || node.kind === 'subquery' ? asSubqueryTest(node) : undefined;
      if (!test && node.kind !== 'subquery') return true;
      test?.operands?.forEach(attach);
      const operands = test?.operands?.map((operand) => lower(operand, rows));
      const joined = test ? planMarks(rows, test, operands) : planScalarSubquery(rows, node as Subquery);
      rows = { node: joined.node, layout: rows.layout.attaching(joined.node, node, joined.value) };
      return false;
    });
  expressions.forEach(attach);
  return rows;
}

/** A left join with the subquery's one row, or with its one row for each value of the columns that it correlates. */
function planScalarSubquery(outer: Rows, subquery: Subquery): { node: PlanNode; value: Scalar } {
  const { planning } = outer.layout;
  if (subquery.prefix)
    unsupported(subquery, `a subquery after ${subquery.prefix} is not run`, { fix: 'write it with IN or EXISTS' });
  const correlated = planCorrelated(subquery.query, outer);
  const { width, termsOver } = correlated;
  if (width !== 1) unsupported(subquery, 'a subquery that stands for a value must have one column');
  requireComputable(correlated.node.columns[0] as PlanNode['columns'][number], subquery);
  const aggregate = soleAggregateOf(subquery.query);
  const right = aggregate ? correlated.node : singleRows(correlated.node, outer);
  const sides = { type: 'left' as const, left: outer.node, right };
  const node = regularJoinOf(sides, splitTerms(termsOver(right), outer.node, planning), planning);
  const value = inputAt(node, outer.node.columns.length);
  if (!aggregate || right.columns.length === 1) return { node, value };
  // For a row with no partner, the aggregate is one of no rows.
  const call = withoutParentheses(aggregate);
  if (call.kind === 'call' && call.key === 'COUNT')
    return { node, value: callOf('COALESCE', [value, literalOf(0, BIGINT)], planning.timeZone) };
  const fillsNull = (inner: Expression): boolean =>
    inner.kind === 'case' ||
    inner.kind === 'is' ||
    (inner.kind === 'call' && /^(COUNT|COALESCE|IF|IFNULL)$/.test(inner.key));
  let filling: Expression | undefined;
  walk(aggregate, (inner) => {
    if (fillsNull(inner)) filling ??= inner;
    return !isAggregateCall(inner);
  });
  if (filling)
    unsupported(filling, 'in a correlated subquery, this has a value even over no rows, which is not run', {
      fix: 'select the bare aggregate, and compute with it outside',
    });
  return { node, value };
}

/** The item of a SELECT that aggregates with no GROUP BY, and so has one row at most. */
function soleAggregateOf(query: Query): Expression | undefined {
  const select = queryWithoutParentheses(query);
  if (select.kind !== 'select' || select.groupBy) return undefined;
  const { expression } = select.items[0];
  return findNode(expression, isAggregateCall) && expression;
}

/** Fails the job where a subquery gives a second row. Its first column is the value, and the rest are keys. */
function singleRows(input: PlanNode, { layout: { planning } }: Rows): PlanNode {
  const [value, ...keys] = input.columns.map((_, index) => inputAt(input, index)) as [Scalar, ...Scalar[]];
  const type = withNullable(value.type);
  const measures: Grouped['measures'] = [
    { measure: { kind: 'single', args: [value], distinct: false, type }, column: { name: 'value', type } },
  ];
  const node = groupedOf(
    plainGroupingOf(input, [keys]),
    { measures, values: [{ kind: 'input', index: 0, type }] },
    planning,
  );
  return project(
    node,
    input.columns.map(({ name }, index) => ({ name, value: inputAt(node, index ? index - 1 : keys.length) })),
  );
}
