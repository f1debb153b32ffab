import type { BoundSelect } from '../analysis/bound.js';
import { BIGINT } from '../analysis/types/families.js';
import type { Call, Expression, OrderItem, Select } from '../syntax/tree/index.js';
import { present, walk } from '../syntax/walk.js';
import { requireAppends, updates } from './changes.js';
import { columnOf, inputAt } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import { lowerExpression, type Scalar } from './expressions/index.js';
import { requireKeyType } from './from.js';
import type { PlanNode, Ranked, TopN } from './nodes.js';
import type { Stage } from './select.js';
import { rankedOf, sortKeyOf } from './sorting.js';
import { isProctimeCall } from './tables.js';
import { boundsAmong } from './windows.js';

/** Adds a column for each ROW_NUMBER() of the SELECT. A filter above tells it how many rows to keep. */
export function planRanks(
  { node: select }: BoundSelect,
  stage: Stage,
  seeingItems: (stage: Stage) => Stage,
  planning: Planning,
): Stage {
  const calls: Call[] = [];
  for (const expression of present([...select.items.map((item) => item.expression), select.qualify?.body])) {
    walk(expression, (node) => void (node.kind === 'call' && node.over && calls.push(node)));
  }
  const ranks = new Map<Expression, Scalar>();
  const { environment } = stage;
  const intercept = (inner: Expression): Scalar | undefined => ranks.get(inner) ?? environment.intercept(inner);
  const over = (node: PlanNode): Stage => seeingItems({ ...stage, node, environment: { ...environment, intercept } });
  let { node } = stage;
  for (const call of calls) {
    node = planTopN(call, select, over(node), planning);
    ranks.set(call, inputAt(node, node.columns.length - 1));
  }
  return over(node);
}

function planTopN(call: Call, select: Select, { node: input, environment }: Stage, planning: Planning): TopN | Ranked {
  const named = select.windows?.body.find(({ name }) => name.name === call.over?.base?.name)?.specification;
  const partitionBy = [...(named?.partitionBy ?? []), ...(call.over?.partitionBy ?? [])];
  const orderBy = [...(named?.orderBy ?? []), ...(call.over?.orderBy ?? [])];
  if (call.key !== 'ROW_NUMBER')
    unsupported(call, `of the functions with OVER, only ROW_NUMBER() is run, and not ${call.key}`);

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
