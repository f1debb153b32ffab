import { isAggregateCall } from '../analysis/functions.js';
import type { Expression, Query, Select } from '../syntax/tree/index.js';
import { conjunctsOf, findNode, queryWithoutParentheses, withoutParentheses } from '../syntax/walk.js';
import { columnAt, inputAt, inputsReadBy } from './columns.js';
import { resultsOf, unsupported } from './context.js';
import { atPlace, callOf, literalOf, type Scalar } from './expressions/index.js';
import { planFrom, type Rows } from './from.js';
import { joinOn, shifted, termOf, type JoinTerm } from './joins.js';
import { planQuery } from './queries.js';
import { requireComputable, RowLayout } from './row-layout.js';

interface SubqueryTest {
  readonly query: Query;
  readonly negated: boolean;
  /** What IN looks for. */
  readonly operands?: readonly Expression[];
}

/** Reads `[NOT] EXISTS (…)` and `… [NOT] IN (SELECT …)`. */
export function asSubqueryTest(expression: Expression, negated = false): SubqueryTest | undefined {
  const node = withoutParentheses(expression);
  if (node.kind === 'unary' && node.operator === 'NOT') return asSubqueryTest(node.operand, !negated);
  if (node.kind === 'subquery' && node.prefix === 'EXISTS') return { query: node.query, negated };
  if (node.kind !== 'in' || node.values.kind !== 'subquery') return undefined;
  const operands = node.operand.kind === 'constructor' ? node.operand.items : [node.operand];
  return { query: node.values.query, negated: negated !== node.negated, operands };
}

export function planSemiJoin(left: Rows, { query, negated, operands }: SubqueryTest): Rows {
  const { planning } = left.layout;
  const inner = queryWithoutParentheses(query);
  // Only a SELECT that just filters can mention the columns of the query around it.
  const select = inner.kind === 'select' && onlyFilters(inner) ? inner : undefined;
  const right = select?.from ? planFrom(select.from.body, [], planning) : rowsOf(inner, left);
  const layout = left.layout.beside(right.layout);
  const terms = select?.where ? conjunctsOf(select.where.body).map((conjunct) => termOf(conjunct, layout)) : [];

  if (operands) {
    const results = select
      ? resultsOf(select, planning).map(({ item, starred }) =>
          starred ? layout.starred(starred, item) : layout.value(item.expression),
        )
      : right.node.columns.map((_, index) => shifted(inputAt(right.node, index), left.node.columns.length));
    for (const index of results.flatMap(inputsReadBy)) requireComputable(columnAt(layout.row, index), query);
    if (results.length !== operands.length)
      unsupported(query, 'IN is run only with one value for each column of its subquery');
    terms.push(
      ...operands.map((operand, index) =>
        atPlace(operand, () =>
          membershipTerm(left.layout.value(operand), results[index] as Scalar, negated, planning.timeZone),
        ),
      ),
    );
  }
  const node = joinOn(
    { type: negated ? 'anti' : 'semi', left: left.node, right: right.node, layout, span: query },
    terms,
  );
  return { node, layout: left.layout };
}

function onlyFilters({ from, groupBy, having, qualify, items }: Select): boolean {
  const folds = (node: Expression): boolean =>
    isAggregateCall(node) || (node.kind === 'call' && node.over !== undefined);
  return (
    from !== undefined &&
    !groupBy &&
    !having &&
    !qualify &&
    !items.some(({ expression }) => findNode(expression, folds))
  );
}

function rowsOf(query: Query, { layout: { planning } }: Rows): Rows {
  const node = planQuery(query, planning);
  return { node, layout: RowLayout.of(node, undefined, planning) };
}

/** NOT IN drops a row whose comparison is unknown, so there a NULL counts as a match. */
function membershipTerm(value: Scalar, result: Scalar, negated: boolean, timeZone: string): JoinTerm {
  const condition = callOf('=', [value, result], timeZone);
  if (!negated || !condition.type.nullable) return { condition, equated: [value, result] };
  return {
    condition: callOf('COALESCE', [condition, literalOf(true, { kind: 'BOOLEAN', nullable: false })], timeZone),
  };
}
