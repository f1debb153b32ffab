import type { Span } from '../source/span.js';
import { columnOf } from './columns.js';
import { invalid } from './context.js';
import { inputsOf, type PlanColumn, type PlanNode, type Ranked } from './nodes.js';

const known = new WeakMap<PlanNode, boolean>();

/** Whether a node can take rows back. An update is always a pair: the old row, and then the new. */
export function updates(node: PlanNode): boolean {
  const answer = known.get(node) ?? ownUpdates(node) ?? inputsOf(node).some(updates);
  known.set(node, answer);
  return answer;
}

/** Undefined where it updates only if an input does. */
function ownUpdates(node: PlanNode): boolean | undefined {
  switch (node.kind) {
    case 'scan':
      return node.table.changes !== undefined;
    case 'aggregate':
      return false;
    case 'grouped':
      return !node.atEnd;
    case 'ranked':
      return node.atEnd || keepsFirstRows(node) || waitsForWatermark(node) ? undefined : true;
    case 'regularJoin':
      return node.atEnd || node.type === 'inner' || node.type === 'semi' ? undefined : true;
    case 'temporalJoin':
    case 'lookupJoin':
      return updates(node.left);
    default:
      return undefined;
  }
}

/** The time attribute that is a ranking's only sort key, if it has one. */
export function sortTimeOf({ input, byClock, orderBy: [only, other] }: Ranked): PlanColumn['time'] {
  if (byClock) return 'processing';
  return only && !other ? columnOf(only.value, input)?.time : undefined;
}

/** It ranks rows in the order in which they come. */
export function keepsFirstRows(node: Ranked): boolean {
  const [first] = node.orderBy;
  return !updates(node.input) && (!first || (sortTimeOf(node) === 'processing' && !first.descending));
}

export function waitsForWatermark(node: Ranked): boolean {
  const isFirstByTime = node.limit === 1 && sortTimeOf(node) === 'event' && !node.orderBy[0]?.descending;
  return node.mayWait && isFirstByTime && !updates(node.input);
}

/** `step` is one that Flink runs only over rows that are final. */
export function requireAppends(input: PlanNode, step: string, place: Span): void {
  if (updates(input))
    invalid(place, `${step} cannot read updates, and its input takes rows back`, {
      fix: 'run `wsqlc explain` on the input to see which step updates',
    });
}

/** After a step that holds rows for as long as it likes, the watermark says nothing of their times and windows. */
export function untimed(column: PlanColumn): PlanColumn {
  return { ...column, time: column.time === 'processing' ? column.time : undefined, bound: undefined };
}
