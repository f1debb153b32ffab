import type { BoundSelect, ColumnPath, ResultColumn } from '../analysis/bound.js';
import { isAggregateCall } from '../analysis/functions.js';
import type { Span } from '../source/span.js';
import type { Expression, Select } from '../syntax/tree/index.js';
import { conjunctsOf, hasSubquery, ownExpressions, walk } from '../syntax/walk.js';
import { distinctRows, planAggregation } from './aggregation.js';
import { columnAt, inputAt, project } from './columns.js';
import { boundSelect, invalid, resultsOf, unsupported, type Planning } from './context.js';
import type { Correlation } from './correlation.js';
import { attachWatermarks, readsWatermark } from './current-watermark.js';
import { requireShallow } from './depth.js';
import { lowerExpression, type Environment, type Scalar } from './expressions/index.js';
import { filterRows } from './filters.js';
import { planFrom, type Rows } from './from.js';
import type { PlanNode } from './nodes.js';
import { requireComputable, RowLayout } from './row-layout.js';
import { ordinalOf, planOrder, sortKeyOf } from './sorting.js';
import { attachSubqueries } from './subqueries.js';
import { asSubqueryTest, planSemiJoin } from './subquery-tests.js';
import { stateResultTypes } from './supplied-calls.js';
import { isProctimeCall } from './tables.js';
import { planRanks } from './top-n.js';
import { warnOfTtlHint } from './unfollowed-options.js';
import { oneEmptyRow } from './values.js';

/** A stream of rows, and how the expressions of a SELECT are computed over it. */
export interface Stage {
  readonly node: PlanNode;
  readonly environment: Environment;
  /** A column that `*` stands for. */
  readonly starred: (path: ColumnPath, place: Span) => Scalar;
}

const UNCORRELATED: Correlation = { conjuncts: new Set(), keys: [] };

/** With its ORDER BY and LIMIT. */
export function planSelect(select: Select, planning: Planning, correlation = UNCORRELATED): PlanNode {
  const bound = boundSelect(select, planning);
  const { ordered } = bound.place;
  stateResultTypes(bound, planning);
  warnOfTtlHint(select, planning);
  const where = (select.where ? conjunctsOf(select.where.body) : []).filter(
    (conjunct) => !correlation.conjuncts.has(conjunct),
  );
  const sortItems = ordered?.orderBy.filter(({ expression }) => ordinalOf(expression) === undefined) ?? [];
  const expressions = [...ownExpressions(select, 'withoutWhere'), ...sortItems.map(({ expression }) => expression)];
  const grouped = planGroups(
    bound,
    planWhere(where, select.from ? planFrom(select.from.body, where, planning) : oneEmptyRow(planning)),
    expressions,
    correlation,
  );

  let { stage } = grouped;
  if (select.having) stage = { ...stage, node: filterRows(stage, conjunctsOf(select.having.body)) };
  if (correlation.keys.length && bound.scope.hasOver) unsupported(select, 'OVER is not run in a correlated subquery');
  const ranked = planRanks(bound, stage, (inner) => seeingItems(inner, planning), planning);
  const results = resultsOf(select, planning);
  const items = [
    ...results.map((column) => ({ name: column.column.name, value: valueOf(column, ranked) })),
    ...grouped.keys.map((value) => ({ name: 'key', value })),
  ];
  const sortValues = sortItems.map(({ expression }) => ({
    name: 'sort key',
    value: lowerExpression(expression, ranked.environment),
  }));
  stage = select.qualify ? { ...ranked, node: filterRows(ranked, conjunctsOf(select.qualify.body)) } : ranked;

  const projected = project(stage.node, [...items, ...sortValues]);
  requireShallow(projected, select);
  const written = [...results.map(({ item }) => item), ...grouped.keys.map(() => undefined), ...sortItems];
  const columns = projected.columns.map((column, index) =>
    written[index] && isProctimeCall(written[index].expression) ? { ...column, time: 'processing' as const } : column,
  );
  const result = select.distinct
    ? distinctRows({ ...projected, columns }, select, planning)
    : { ...projected, columns };
  if (!ordered) return result;

  const orderBy = ordered.orderBy.map((item) => {
    const ordinal = ordinalOf(item.expression);
    if (ordinal !== undefined && !results[ordinal]) invalid(item, 'the result has no column of this number');
    return sortKeyOf(item, inputAt(result, ordinal ?? items.length + sortItems.indexOf(item)));
  });
  const partitionBy = grouped.keys.map((_, index) => inputAt(result, results.length + index));
  const sorted = planOrder(result, ordered, { orderBy, partitionBy }, planning);
  return project(
    sorted,
    items.map(({ name }, index) => ({ name, value: inputAt(sorted, index) })),
  );
}

function planWhere(conjuncts: readonly Expression[], from: Rows): Rows {
  const filtered = ({ node, layout }: Rows, conditions: readonly Expression[]): Rows => ({
    layout,
    node: filterRows({ node, environment: layout.environment() }, conditions),
  });
  const addsColumns = (conjunct: Expression): boolean => hasSubquery(conjunct) || readsWatermark(conjunct);
  let rows = filtered(
    from,
    conjuncts.filter((conjunct) => !addsColumns(conjunct)),
  );
  // A subquery's join would hold the watermark back, and leave no time attribute.
  rows = attachWatermarks(rows, conjuncts);
  for (const conjunct of conjuncts.filter(addsColumns)) {
    const test = asSubqueryTest(conjunct);
    rows = attachSubqueries(rows, test ? (test.operands ?? []) : [conjunct]);
    rows = test ? planSemiJoin(rows, test) : filtered(rows, [conjunct]);
  }
  return rows;
}

/** The rows that HAVING and the items see, with every subquery joined, and the correlation's keys over them. */
function planGroups(
  bound: BoundSelect,
  from: Rows,
  expressions: readonly Expression[],
  correlation: Correlation,
): { stage: Stage; keys: readonly Scalar[] } {
  if (!bound.groupKeys) {
    const { node, layout } = attachSubqueries(attachWatermarks(from, expressions), expressions);
    const stage: Stage = {
      node,
      environment: layout.environment(),
      starred: (path, place) => layout.starred(path, place),
    };
    return { stage, keys: correlation.keys.map((key) => layout.value(key)) };
  }
  const ofRows = [...bound.groupKeys.all];
  for (const expression of expressions) walk(expression, (node) => void (isAggregateCall(node) && ofRows.push(node)));
  const rows = attachSubqueries(attachWatermarks(from, ofRows), ofRows);
  const { stage, keys } = planAggregation(
    bound,
    rows,
    expressions,
    correlation.keys.map((key) => rows.layout.value(key)),
  );
  const environmentOf = ({ layout }: Rows): Environment => ({
    ...stage.environment,
    intercept: (node) => layout.attachedValue(node) ?? stage.environment.intercept(node),
  });
  const groups = attachSubqueries(
    { node: stage.node, layout: RowLayout.of(stage.node, undefined, from.layout.planning) },
    expressions,
    {
      lower: (expression, attached) => lowerExpression(expression, environmentOf(attached)),
      skips: (node) => isAggregateCall(node) || bound.groupKeys?.find(node) !== undefined,
    },
  );
  return { stage: { ...stage, node: groups.node, environment: environmentOf(groups) }, keys };
}

function valueOf({ item, starred }: ResultColumn, stage: Stage): Scalar {
  return starred ? stage.starred(starred, item.expression) : lowerExpression(item.expression, stage.environment);
}

/** QUALIFY and ORDER BY also see the SELECT's items. */
function seeingItems(stage: Stage, { analysis }: Planning): Stage {
  const intercept = (node: Expression): Scalar | undefined => {
    const result = analysis.aliases.get(node);
    if (result?.starred) {
      const value = valueOf(result, stage);
      if (value.kind === 'input') requireComputable(columnAt(stage.node, value.index), node);
    }
    return result ? valueOf(result, stage) : stage.environment.intercept(node);
  };
  return { ...stage, environment: { ...stage.environment, intercept } };
}
