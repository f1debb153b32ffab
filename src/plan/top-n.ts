import { BIGINT } from '../analysis/types/families.js';
import type { Call, Expression, Select } from '../syntax/tree/index.js';
import { present, walk } from '../syntax/walk.js';
import { columnOf, inputAt } from './columns.js';
import { invalid, unsupported } from './context.js';
import { lowerExpression, type Scalar } from './expressions/index.js';
import { requireKeyType } from './from.js';
import type { PlanNode, SortKey, TopN } from './nodes.js';
import type { Stage } from './select.js';
import { boundsAmong } from './windows.js';

/** Adds a column for each ROW_NUMBER() of the SELECT. A filter above tells it how many rows to keep. */
export function planRanks(select: Select, stage: Stage, seeingItems: (stage: Stage) => Stage): Stage {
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
    node = planTopN(call, select, over(node));
    ranks.set(call, inputAt(node, node.columns.length - 1));
  }
  return over(node);
}

function planTopN(call: Call, select: Select, { node: input, environment }: Stage): TopN {
  const named = select.windows?.body.find(({ name }) => name.name === call.over?.base?.name)?.specification;
  const partitionBy = [...(named?.partitionBy ?? []), ...(call.over?.partitionBy ?? [])];
  const orderBy = [...(named?.orderBy ?? []), ...(call.over?.orderBy ?? [])];
  if (call.key !== 'ROW_NUMBER')
    unsupported(call, `of the functions with OVER, only ROW_NUMBER() is run, and not ${call.key}`);

  const values = partitionBy.map((key) => lowerExpression(key, environment));
  partitionBy.forEach((key, index) => requireKeyType(values[index]?.type, key));
  const bounds = boundsAmong(values, input);
  if (!bounds) {
    unsupported(call, 'this Top-N has no window', {
      detail: 'Flink would keep its state for ever, and could take rows back.',
      fix: 'add window_start and window_end to PARTITION BY',
    });
  }
  const { window } = bounds;
  if (window.time === 'processing' && window.form === 'tvf')
    invalid(call, 'Flink has no window Top-N on processing time');
  // Sessions that end together need not start together.
  const startIsKey = window.kind === 'SESSION';
  const keys = values.filter((value) => {
    const bound = columnOf(value, input)?.bound;
    return bound?.window !== window || (startIsKey && bound.role === 'start');
  });
  const sortKeys = orderBy.map(({ expression, descending, nulls }): SortKey => {
    const value = lowerExpression(expression, environment);
    if (['ARRAY', 'MAP', 'MULTISET', 'ROW'].includes(value.type.kind))
      unsupported(expression, `rows cannot be sorted by a ${value.type.kind}`);
    return { value, descending, nullsFirst: nulls ? nulls === 'FIRST' : !descending };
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
