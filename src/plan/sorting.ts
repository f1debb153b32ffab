import { BIGINT, isBytes, isComposite } from '../analysis/types/families.js';
import type { Expression, Ordered, OrderItem } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import { isBefore } from '../analysis/flink-versions.js';
import { inputAt, project } from './columns.js';
import { unsupported, type Planning } from './context.js';
import { callOf, literalOf, type Scalar } from './expressions/index.js';
import type { PlanNode, Ranked, SortKey } from './nodes.js';
import { planTimeSort } from './time-sort.js';

export function sortKeyOf({ expression, descending, nulls }: OrderItem, value: Scalar): SortKey {
  if (isComposite(value.type) && !isBytes(value.type))
    unsupported(expression, `rows cannot be sorted by a ${value.type.kind}`);
  return { value, descending, nullsFirst: nulls ? nulls === 'FIRST' : !descending };
}

/** Numbers the rows of each partition, with no window. */
export function rankedOf(
  input: PlanNode,
  ranking: Pick<Ranked, 'partitionBy' | 'orderBy' | 'limit' | 'byClock'>,
  { mode, state, flink }: Planning,
): Ranked {
  const atEnd = mode === 'batch';
  // A row can wait for its place until its window has closed above.
  const passed = input.columns.map((column) => ({ ...column, bound: undefined }));
  return {
    kind: 'ranked',
    input,
    ...ranking,
    atEnd,
    mayWait: !isBefore(flink, '2.0'),
    ttl: atEnd ? undefined : state.ttl,
    columns: [...passed, { name: 'row_number', type: BIGINT }],
  };
}

/** The position of the result column that an ORDER BY names by its number. */
export function ordinalOf(expression: Expression): number | undefined {
  const node = withoutParentheses(expression);
  return node.kind === 'literal' && node.type === 'number' && /^\d+$/.test(node.value)
    ? Number(node.value) - 1
    : undefined;
}

/** ORDER BY, LIMIT and OFFSET, within each of `partitionBy`. */
export function planOrder(
  input: PlanNode,
  ordered: Ordered,
  { orderBy, partitionBy }: Pick<Ranked, 'orderBy' | 'partitionBy'>,
  planning: Planning,
): PlanNode {
  const offset = ordered.offset ? countIn(ordered.offset) : 0;
  const limit = ordered.limit ? offset + countIn(ordered.limit) : Infinity;
  if (planning.mode === 'streaming' && limit === Infinity) return planTimeSort(input, ordered, orderBy, planning);
  // Flink's LIMIT counts for ever.
  const node = {
    ...rankedOf(input, { partitionBy, orderBy, limit }, planning),
    ...(!partitionBy.length && { ttl: undefined }),
  };
  const place = inputAt(node, input.columns.length);
  const isPastOffset = offset ? callOf('>', [place, literalOf(offset, BIGINT)], planning.timeZone) : undefined;
  const kept: PlanNode = isPastOffset
    ? { kind: 'filter', input: node, conditions: [isPastOffset], pinned: [], columns: node.columns }
    : node;
  return project(
    kept,
    input.columns.map(({ name }, index) => ({ name, value: inputAt(kept, index) })),
  );
}

function countIn(expression: Expression): number {
  const count = ordinalOf(expression);
  return count === undefined ? unsupported(expression, 'LIMIT and OFFSET take a whole number') : count + 1;
}
