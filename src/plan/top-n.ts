import type { BoundSelect } from '../analysis/bound.js';
import { BIGINT } from '../analysis/types/families.js';
import type { Call, Expression, OrderItem, Select } from '../syntax/tree/index.js';
import { findNode, present, walk, withoutParentheses } from '../syntax/walk.js';
import { requireAppends, updates } from './changes.js';
import { columnOf, inputAt } from './columns.js';
import { invalid, type Planning } from './context.js';
import { lowerExpression, requireKnown, type Scalar } from './expressions/index.js';
import { requireKeyType } from './from.js';
import type { PlanNode, Ranked, TopN } from './nodes.js';
import { ascendingTimeOf, specificationOf } from './over-windows.js';
import { planOvers } from './over.js';
import type { Stage } from './select.js';
import { rankedOf, sortKeyOf } from './sorting.js';
import { isProctimeCall } from './tables.js';
import { boundsAmong } from './windows.js';

/** Adds a column for each call with OVER. A filter above tells a ROW_NUMBER() how many rows to keep. */
export function planRanks(
  bound: BoundSelect,
  stage: Stage,
  seeingItems: (stage: Stage) => Stage,
  planning: Planning,
): Stage {
  const { node: select } = bound;
  const calls = overCallsOf(bound, planning);
  const values = new Map<Expression, Scalar>();
  const { environment } = stage;
  const intercept = (inner: Expression): Scalar | undefined => values.get(inner) ?? environment.intercept(inner);
  const over = (node: PlanNode): Stage => seeingItems({ ...stage, node, environment: { ...environment, intercept } });
  const rankings = calls.filter((call) => isRanking(call, bound, over(stage.node), planning));
  const framed = calls.filter((call) => !rankings.includes(call));
  const overs = planOvers(framed, select, over(stage.node), planning);
  overs.values.forEach((value, call) => values.set(call, value));
  let { node } = overs;
  for (const call of rankings) {
    node = planTopN(call, select, over(node), planning);
    values.set(call, inputAt(node, node.columns.length - 1));
  }
  return over(node);
}

function overCallsOf({ node: select, place }: BoundSelect, { analysis, statedTypes, flink }: Planning): Call[] {
  const calls: Call[] = [];
  const items = [...select.items, ...(place.ordered?.orderBy ?? [])];
  for (const expression of present([...items.map((item) => item.expression), select.qualify?.body])) {
    walk(expression, (node) => {
      if (node.kind === 'call' && node.over) calls.push(node);
      if (node.kind !== 'cast') return;
      const call = withoutParentheses(node.operand);
      if (call.kind === 'call' && call.over && analysis.declaredCalls.has(call))
        statedTypes.set(call, requireKnown(node.type, flink));
    });
  }
  return calls;
}

/** On a stream, a ROW_NUMBER() that nothing limits is an OVER like any other: it waits for its time, and only appends. */
function isRanking(call: Call, bound: BoundSelect, stage: Stage, planning: Planning): boolean {
  if (call.key !== 'ROW_NUMBER') return false;
  if (planning.mode === 'batch' || isLimited(call, bound, planning)) return true;
  const { partitionBy, orderBy } = specificationOf(call, bound.node);
  const keys = partitionBy.map((key) => lowerExpression(key, stage.environment));
  if (boundsAmong(keys, stage.node)) return true;
  if (orderBy.length === 1 && ascendingTimeOf(orderBy[0], stage) && !updates(stage.node)) return false;
  planning.warn({
    span: call,
    message: 'no filter limits this ROW_NUMBER(), so a new row updates all those that sort after it',
    detail: 'A pipeline runs this, but Flink may refuse it: it numbers a whole stream by ascending time.',
    fix: 'filter it, as in WHERE place <= 10',
  });
  return true;
}

function isLimited(call: Call, { node: select }: BoundSelect, { analysis }: Planning): boolean {
  const isMention = (node: Expression): boolean => {
    const item = analysis.aliases.get(node)?.item.expression;
    return node === call || (item !== undefined && withoutParentheses(item) === call);
  };
  if (select.qualify && findNode(select.qualify.body, isMention)) return true;
  const { columns = [] } = analysis.results.get(select) ?? {};
  return columns.some(({ facts: { rank } }) => rank?.call === call && rank.compared);
}

function planTopN(call: Call, select: Select, { node: input, environment }: Stage, planning: Planning): TopN | Ranked {
  const { partitionBy, orderBy } = specificationOf(call, select);
  const values = partitionBy.map((key) => lowerExpression(key, environment));
  partitionBy.forEach((key, index) => requireKeyType(values[index]?.type, key));
  const sortKeys = orderBy.map((item) => sortKeyOf(item, lowerExpression(item.expression, environment)));
  const bounds = boundsAmong(values, input);
  // A group window's bounds mean nothing to Flink's Top-N. Where a window Top-N can stand in, it gives the same rows sooner.
  if (!bounds || (bounds.window.form === 'group' && updates(input))) {
    const byClock = orderBy.length === 1 && isProctimeCall((orderBy[0] as OrderItem).expression);
    return rankedOf(input, { partitionBy: values, orderBy: sortKeys, limit: Infinity, byClock }, planning);
  }
  const { window } = bounds;
  if (window.time === 'processing' && window.form === 'tvf')
    invalid(call, 'Flink has no window Top-N on processing time');
  requireAppends(input, 'a window Top-N', call);
  // Sessions that end together need not start together.
  const startIsKey = window.kind === 'SESSION';
  const keys = values.filter((value) => {
    const bound = columnOf(value, input)?.bound;
    return bound?.window !== window || (startIsKey && bound.role === 'start');
  });
  const columns = [...input.columns, { name: 'row_number', type: BIGINT }];
  return { kind: 'topN', input, ...bounds, partitionBy: keys, orderBy: sortKeys, limit: Infinity, columns };
}

/** Deduplication by descending time keeps the last of rows with one time. Any other ranking keeps the first. */
export function keepsLastOfEquals({ input, orderBy, limit, window }: TopN): boolean {
  const [only, other] = orderBy;
  return (
    window.form === 'tvf' &&
    limit === 1 &&
    !other &&
    only?.descending === true &&
    columnOf(only.value, input)?.time === 'event'
  );
}
