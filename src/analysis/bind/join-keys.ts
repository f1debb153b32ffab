import type { Expression } from '../../syntax/tree/index.js';
import { hasSubquery, walk } from '../../syntax/walk.js';
import type { Relation } from '../scope.js';
import { describeType } from '../types/describe-type.js';
import { isText } from '../types/families.js';
import { isWindowKind } from '../windows.js';
import type { Binding } from './context.js';
import { toleratedAt } from './judging.js';

/** `=` reads text as a time or a BOOLEAN, but not where it joins two tables. */
export function checkJoinKey(conjunct: Expression, binding: Binding): void {
  if (conjunct.kind !== 'binary' || conjunct.operator !== '=' || !binding.types.has(conjunct)) return;
  const [a, b] = [binding.types.get(conjunct.left), binding.types.get(conjunct.right)];
  if (!a || !b || isText(a) === isText(b) || hasSubquery(conjunct)) return;
  const [left, right] = [onlyTableOf(conjunct.left, binding), onlyTableOf(conjunct.right, binding)];
  if (!left || !right || left === right) return;
  // The planner folds a subquery's constant into the comparison, and leaves a filter above an outer join.
  const mayBeConstant = (!a.nullable && !left.shape.stored) || (!b.nullable && !right.shape.stored);
  const isComputed = conjunct.left.kind !== 'name' || conjunct.right.kind !== 'name';
  if (mayBeConstant || (isComputed && (left.isPadded || right.isPadded))) return;
  toleratedAt(
    'type',
    conjunct,
    binding,
  )(`a join cannot match ${describeType(a)} with ${describeType(b)}`, 'CAST one side to the type of the other');
}

function onlyTableOf(side: Expression, { references }: Binding): Relation | undefined {
  const tables = new Set<Relation | undefined>();
  walk(side, (node) => {
    if (node.kind === 'name') tables.add(references.get(node)?.relation);
  });
  const [table] = tables;
  const source = table?.source;
  // UNNEST and its like are no join to the planner, and neither are the variables of a pattern.
  const isJoined = source && (source.kind !== 'functionTable' || isWindowKind(source.call.key));
  return tables.size === 1 && isJoined ? table : undefined;
}
