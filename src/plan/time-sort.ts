import type { Span } from '../source/span.js';
import type { Ordered, Query } from '../syntax/tree/index.js';
import { requireAppends } from './changes.js';
import { columnOf, inputsReadBy, originOf } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import type { Scalar } from './expressions/index.js';
import type { PlanNode, SortKey } from './nodes.js';

/** A stream's ORDER BY that has no LIMIT. */
export function planTimeSort(
  input: PlanNode,
  ordered: Ordered,
  orderBy: readonly SortKey[],
  { analysis }: Planning,
): PlanNode {
  const clause: Span = { start: ordered.body.end, end: ordered.end };
  const isOutermost = [...analysis.schemaStatements, ...analysis.statements].some(
    ({ node }) => 'query' in node && node.query && coreOf(node.query) === ordered,
  );
  // Flink drops the order of a subquery, and keeps that of a view.
  if (!isOutermost && !ordered.offset) return input;
  const [first, second] = orderBy;
  const time = first && !first.descending ? columnOf(first.value, input)?.time : undefined;
  if (!time || ordered.offset)
    invalid(clause, 'a stream has no end, so it can be sorted only by ascending time, or with a LIMIT', {
      fix: 'add a LIMIT, or pass --mode batch',
    });
  requireAppends(input, 'a sort by time', clause);
  if (input.kind === 'project' && input.expressions.some((value) => readsOwnWatermark(value, input.input)))
    unsupported(clause, 'CURRENT_WATERMARK is not run beside ORDER BY', {
      detail: 'Flink may read it before or after the sort.',
      fix: 'sort in a view, and read it above that',
    });
  if (time === 'event') return { kind: 'timeSort', input, orderBy, columns: input.columns };
  return second
    ? unsupported(clause, 'a sort by processing time is run with no further key', { fix: 'remove the others' })
    : input;
}

function readsOwnWatermark(value: Scalar, input: PlanNode): boolean {
  return inputsReadBy(value).some((column) => {
    const { node, index } = originOf(input, column);
    return node.kind === 'watermarked' && index === node.input.columns.length;
  });
}

function coreOf(query: Query): Query {
  if (query.kind === 'with') return coreOf(query.body);
  return query.kind === 'parenthesizedQuery' ? coreOf(query.inner) : query;
}
