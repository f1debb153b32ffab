import { isAggregateCall } from '../analysis/functions.js';
import { BOOLEAN, withNullable } from '../analysis/types/families.js';
import type { Expression, Query, Select } from '../syntax/tree/index.js';
import { conjunctsOf, findNode, hasSubquery, queryWithoutParentheses, withoutParentheses } from '../syntax/walk.js';
import { columnAt, inputAt, inputsReadBy } from './columns.js';
import { boundSelect, resultsOf, unsupported, type Planning } from './context.js';
import { planCorrelated } from './correlation.js';
import { atPlace, callOf, literalOf, mapInputs, type Scalar } from './expressions/index.js';
import { planFrom, type Rows } from './from.js';
import { joinOn, regularJoinOf, shifted, splitTerms, termOf, type JoinTerm } from './joins.js';
import type { PlanNode } from './nodes.js';
import { requireComputable, RowLayout } from './row-layout.js';

export interface SubqueryTest {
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

/** The two sides of a test, and what a row of the subquery must do to count. */
interface Tested {
  readonly right: PlanNode;
  readonly layout: RowLayout;
  readonly terms: readonly JoinTerm[];
  /** For IN: each value equals its column. */
  readonly equalities: readonly JoinTerm[];
}

/** For a test that is a whole condition of WHERE. */
export function planSemiJoin(left: Rows, test: SubqueryTest): Rows {
  const { planning } = left.layout;
  const { right, layout, terms, equalities } = planTested(
    left,
    test,
    test.operands?.map((operand) => left.layout.value(operand)),
  );
  // NOT IN drops a row whose comparison is unknown, so there a NULL counts as a match.
  const membership = test.negated ? equalities.map((term) => unlessFalse(term, planning)) : equalities;
  const sides = {
    type: test.negated ? ('anti' as const) : ('semi' as const),
    left: left.node,
    right,
    layout,
    span: test.query,
  };
  return { node: joinOn(sides, [...terms, ...membership]), layout: left.layout };
}

/** For a test anywhere else. It adds columns that tell whether the subquery has a match. */
export function planMarks(
  left: Rows,
  test: SubqueryTest,
  operands: readonly Scalar[] | undefined,
): { node: PlanNode; value: Scalar } {
  const { planning } = left.layout;
  const { right, terms, equalities } = planTested(left, test, operands);
  const width = left.node.columns.length;
  const mark = (input: PlanNode, all: readonly JoinTerm[]): PlanNode => {
    const { keys, conditions } = splitTerms(all, left.node, planning);
    const gap = input.columns.length - width;
    const moved = conditions.map((condition) =>
      mapInputs(condition, (column) => (column.index < width ? column : { ...column, index: column.index + gap })),
    );
    return regularJoinOf({ type: 'mark', left: input, right }, { keys, conditions: moved }, planning);
  };
  const apply = (operator: string, ...args: Scalar[]): Scalar => callOf(operator, args, planning.timeZone);
  let node = mark(left.node, [...terms, ...equalities]);
  let value = inputAt(node, width);
  if (equalities.some(({ condition }) => condition.type.nullable)) {
    // With no match, IN is unknown if a NULL might have been one.
    node = mark(node, [...terms, ...equalities.map((term) => unlessFalse(term, planning))]);
    value = apply('OR', value, apply('AND', inputAt(node, width + 1), literalOf(null, withNullable(BOOLEAN))));
  }
  return { node, value: test.negated ? apply('NOT', value) : value };
}

function planTested(left: Rows, { query }: SubqueryTest, operands: readonly Scalar[] | undefined): Tested {
  const { planning } = left.layout;
  const inner = queryWithoutParentheses(query);
  const width = left.node.columns.length;
  // A SELECT that just filters can be tied to the query around it by any condition.
  const select = inner.kind === 'select' && onlyFilters(inner) ? inner : undefined;
  let tested: Omit<Tested, 'equalities'>;
  let results: () => Scalar[];
  if (select?.from) {
    const right = planFrom(select.from.body, [], planning);
    const layout = left.layout.beside(right.layout);
    const terms = select.where ? conjunctsOf(select.where.body).map((conjunct) => termOf(conjunct, layout)) : [];
    tested = { right: right.node, layout, terms };
    results = () =>
      resultsOf(select, planning).map(({ item, starred }) =>
        starred ? layout.starred(starred, item) : layout.value(item.expression),
      );
  } else {
    const { node, width: own, termsOver } = planCorrelated(query, left);
    const terms = termsOver(node);
    if (terms.length && inner.kind === 'select' && !inner.groupBy && boundSelect(inner, planning).groupKeys)
      unsupported(query, 'a correlated aggregate with no GROUP BY is not run under IN or EXISTS', {
        fix: 'compare with it as a value',
      });
    tested = { right: node, layout: left.layout.beside(RowLayout.of(node, undefined, planning)), terms };
    results = () => node.columns.slice(0, own).map((_, index) => shifted(inputAt(node, index), width));
  }
  if (!operands) return { ...tested, equalities: [] };
  const columns = results();
  for (const index of columns.flatMap(inputsReadBy)) requireComputable(columnAt(tested.layout.row, index), query);
  if (columns.length !== operands.length)
    unsupported(query, 'IN is run only with one value for each column of its subquery');
  const equalities = operands.map((operand, index) => {
    const equated = [operand, columns[index] as Scalar] as const;
    return { condition: atPlace(query, () => callOf('=', [...equated], planning.timeZone)), equated };
  });
  return { ...tested, equalities };
}

function onlyFilters({ from, where, groupBy, having, qualify, items }: Select): boolean {
  const folds = (node: Expression): boolean =>
    isAggregateCall(node) || (node.kind === 'call' && node.over !== undefined);
  return (
    from !== undefined &&
    !(where && hasSubquery(where.body)) &&
    !groupBy &&
    !having &&
    !qualify &&
    !items.some(({ expression }) => findNode(expression, folds))
  );
}

function unlessFalse(term: JoinTerm, { timeZone }: Planning): JoinTerm {
  return term.condition.type.nullable
    ? { condition: callOf('COALESCE', [term.condition, literalOf(true, BOOLEAN)], timeZone) }
    : term;
}
