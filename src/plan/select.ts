import { isAggregateCall } from '../analysis/functions.js';
import { lastPart, type Call, type Expression, type Select, type SelectItem } from '../syntax/tree/index.js';
import { conjunctsOf, findNode, withoutParentheses } from '../syntax/walk.js';
import { distinctRows, planAggregation } from './aggregation.js';
import { project } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import { typeExpression, type Scalar, type TypingEnvironment } from './expressions/index.js';
import { requireShallow } from './depth.js';
import { filterRows } from './filters.js';
import { planFrom, type Rows } from './from.js';
import type { PlanNode } from './nodes.js';
import type { NamedValue } from './scope.js';
import { asSubqueryTest, planSemiJoin } from './semi-joins.js';
import { withResultTypes } from './supplied-calls.js';
import { isProctimeCall } from './tables.js';
import { planRanks } from './top-n.js';

/** A stream of rows, and how the expressions of a SELECT are typed over it. */
export interface Stage {
  readonly node: PlanNode;
  readonly environment: TypingEnvironment;
}

export function planSelect(written: Select, planning: Planning): PlanNode {
  if (!written.from) unsupported(written, 'a pipeline takes its rows from tables, and this SELECT has no FROM');
  const select = withResultTypes(written, planning);
  const rows = planWhere(
    select,
    planFrom(written.from.body, select.where ? conjunctsOf(select.where.body) : [], planning),
  );

  const aggregate = [...select.items.map(({ expression }) => expression), select.having?.body]
    .map((expression) => expression && findNode(expression, isAggregateCall))
    .find(Boolean);
  if (!select.groupBy && (aggregate ?? select.having)) refuseUnwindowed(aggregate ?? select);
  let stage: Stage = select.groupBy
    ? planAggregation(select, select.groupBy, rows)
    : { node: rows.node, environment: rows.scope.environment() };
  if (select.having) stage = { ...stage, node: filterRows(stage, conjunctsOf(select.having.body)) };

  stage = planRanks(select, stage);
  const items = namedUniquely(select.items.flatMap((item) => itemValues(item, stage, rows, select)));
  if (select.qualify)
    stage = { ...stage, node: filterRows(seeingItems(stage, items, rows), conjunctsOf(select.qualify.body)) };

  const result = project(stage.node, items);
  requireShallow(result, select);
  const columns = result.columns.map((column, index) =>
    items[index]?.isProctime ? { ...column, time: 'processing' as const } : column,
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
  const misplaced =
    where && findNode(where.body, (node) => isAggregateCall(node) || (node.kind === 'call' && node.over !== undefined));
  if (misplaced)
    invalid(misplaced, `${(misplaced as Call).key} cannot stand in WHERE`, {
      fix: 'use HAVING, or filter in an outer query',
    });
  const plain = conjuncts.filter((conjunct) => !asSubqueryTest(conjunct));
  let rows = { ...from, node: filterRows({ node: from.node, environment: from.scope.environment() }, plain) };
  for (const test of conjuncts.map((conjunct) => asSubqueryTest(conjunct))) if (test) rows = planSemiJoin(rows, test);
  return rows;
}

interface Item {
  readonly name?: string;
  readonly value: Scalar;
  readonly isProctime?: boolean;
}

function itemValues(
  { expression, alias }: SelectItem,
  { environment }: Stage,
  { scope }: Rows,
  select: Select,
): Item[] {
  if (expression.kind !== 'star') {
    const node = withoutParentheses(expression);
    const name = alias?.name ?? (node.kind === 'name' ? lastPart(node).name : undefined);
    return [{ name, value: typeExpression(expression, environment), isProctime: isProctimeCall(expression) }];
  }
  const columns = scope.expand(expression);
  if (!select.groupBy) return columns;
  const qualifier = expression.qualifier;
  return columns.map(({ name }) => {
    const parts = [...qualifier, { ...expression, name, form: 'quoted' as const }] as const;
    return { name, value: typeExpression({ ...expression, kind: 'name', parts: parts as never }, environment) };
  });
}

/** Flink calls an unnamed column EXPR$n, and numbers a repeated name: page, page0, page1. */
function namedUniquely(items: readonly Item[]): (NamedValue & Item)[] {
  const taken = new Set<string>();
  return items.map((item, position) => {
    const wanted = item.name ?? `EXPR$${position}`;
    let name = wanted;
    for (let number = 0; taken.has(name); number++) name = `${wanted}${number}`;
    taken.add(name);
    return { ...item, name };
  });
}

/** QUALIFY also sees the SELECT's items, by their names. */
function seeingItems({ node, environment }: Stage, items: readonly NamedValue[], { scope }: Rows): Stage {
  const intercept = (inner: Expression): Scalar | undefined => {
    const isItem = inner.kind === 'name' && inner.parts.length === 1 && !scope.resolve(inner);
    return (
      (isItem ? items.find(({ name }) => name === inner.parts[0].name)?.value : undefined) ??
      environment.intercept(inner)
    );
  };
  return { node, environment: { ...environment, intercept } };
}
