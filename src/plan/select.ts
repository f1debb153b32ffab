import type { ColumnPath, ResultColumn } from '../analysis/bound.js';
import { isAggregateCall } from '../analysis/functions.js';
import type { Span } from '../source/span.js';
import type { Expression, Select } from '../syntax/tree/index.js';
import { conjunctsOf, findNode } from '../syntax/walk.js';
import { distinctRows, planAggregation } from './aggregation.js';
import { columnAt, project } from './columns.js';
import { boundSelect, resultsOf, unsupported, type Planning } from './context.js';
import { requireShallow } from './depth.js';
import { lowerExpression, type Environment, type Scalar } from './expressions/index.js';
import { filterRows } from './filters.js';
import { planFrom, type Rows } from './from.js';
import type { PlanNode } from './nodes.js';
import { requireComputable } from './row-layout.js';
import { asSubqueryTest, planSemiJoin } from './semi-joins.js';
import { stateResultTypes } from './supplied-calls.js';
import { isProctimeCall } from './tables.js';
import { planRanks } from './top-n.js';

/** A stream of rows, and how the expressions of a SELECT are computed over it. */
export interface Stage {
  readonly node: PlanNode;
  readonly environment: Environment;
  /** A column that `*` stands for. */
  readonly starred: (path: ColumnPath, place: Span) => Scalar;
}

export function planSelect(select: Select, planning: Planning): PlanNode {
  if (!select.from) unsupported(select, 'a pipeline takes its rows from tables, and this SELECT has no FROM');
  const bound = boundSelect(select, planning);
  stateResultTypes(bound, planning);
  const rows = planWhere(
    select,
    planFrom(select.from.body, select.where ? conjunctsOf(select.where.body) : [], planning),
  );

  const aggregate = [...select.items.map(({ expression }) => expression), select.having?.body]
    .map((expression) => expression && findNode(expression, isAggregateCall))
    .find(Boolean);
  if (!select.groupBy && (aggregate ?? select.having)) refuseUnwindowed(aggregate ?? select);
  let stage: Stage = select.groupBy
    ? planAggregation(bound, select.groupBy, rows)
    : {
        node: rows.node,
        environment: rows.layout.environment(),
        starred: (path, place) => rows.layout.starred(path, place),
      };
  if (select.having) stage = { ...stage, node: filterRows(stage, conjunctsOf(select.having.body)) };

  const ranked = planRanks(select, stage, (inner) => seeingItems(inner, planning));
  const results = resultsOf(select, planning);
  const items = results.map((column) => ({ name: column.column.name, value: valueOf(column, ranked) }));
  stage = select.qualify ? { ...ranked, node: filterRows(ranked, conjunctsOf(select.qualify.body)) } : ranked;

  const result = project(stage.node, items);
  requireShallow(result, select);
  const columns = result.columns.map((column, index) =>
    isProctimeCall((results[index] as ResultColumn).item.expression)
      ? { ...column, time: 'processing' as const }
      : column,
  );
  return select.distinct ? distinctRows({ ...result, columns }, select) : { ...result, columns };
}

export function refuseUnwindowed(place: { start: number; end: number }): never {
  return unsupported(place, 'this aggregate has no window', {
    detail: 'Flink would emit updates and keep its state for ever. A pipeline gives only rows that are final.',
    fix: 'read from a window TVF, and group by window_start and window_end',
  });
}

function planWhere({ where }: Select, from: Rows): Rows {
  const conjuncts = where ? conjunctsOf(where.body) : [];
  const plain = conjuncts.filter((conjunct) => !asSubqueryTest(conjunct));
  let rows = { ...from, node: filterRows({ node: from.node, environment: from.layout.environment() }, plain) };
  for (const test of conjuncts.map((conjunct) => asSubqueryTest(conjunct))) if (test) rows = planSemiJoin(rows, test);
  return rows;
}

function valueOf({ item, starred }: ResultColumn, stage: Stage): Scalar {
  return starred ? stage.starred(starred, item.expression) : lowerExpression(item.expression, stage.environment);
}

/** QUALIFY also sees the SELECT's items. */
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
