import { timeUnitOf } from '../../syntax/keywords.js';
import type { Expression, Name } from '../../syntax/tree/index.js';
import { walk, withoutParentheses } from '../../syntax/walk.js';
import { withLoss, type Column, type ColumnFacts } from '../columns.js';
import { isAggregateCall, niladicKey } from '../functions.js';
import type { Reference, Scope } from '../scope.js';
import { asAuxiliary } from '../windows.js';
import type { Binding } from './context.js';

export function bindName(name: Name, scope: Scope, binding: Binding): Reference | undefined {
  if (niladicKey(name)) return undefined;
  const reference = scope.resolve(name);
  if (!reference) {
    const isDefault = name.parts[0].form === 'plain' && name.parts[0].name.toUpperCase() === 'DEFAULT';
    const unchecked =
      isDefault ||
      name.parts.some((part) => part.form === 'placeholder') ||
      timeUnitOf(name.parts[0].name.toUpperCase());
    if (!unchecked) binding.statement.unresolved.push({ name, scope });
    return undefined;
  }
  binding.references.set(name, reference);
  const table = reference.qualifiers > 1 ? name.parts[reference.qualifiers - 1] : undefined;
  if (table) binding.statement.databasePrefixes.push({ start: name.start, end: table.start });
  if (reference.scope !== scope) reference.scope.mentionsFromSubqueries++;
  for (let inner: Scope | undefined = scope; inner && inner !== reference.scope; inner = inner.parent)
    inner.correlated = true;
  return reference;
}

/** The reference that an expression is, if it is a whole column and nothing more. */
export function plainReference(
  expression: Expression,
  references: ReadonlyMap<Name, Reference>,
): Reference | undefined {
  const node = withoutParentheses(expression);
  const reference = node.kind === 'name' ? references.get(node) : undefined;
  return node.kind === 'name' && reference?.qualifiers === node.parts.length - 1 ? reference : undefined;
}

/** What is known of a column after the joins of its FROM clause. */
export function factsAfterJoins({ column, relation, scope }: Reference): ColumnFacts {
  return withLoss(column.facts, (relation ?? scope.relations.find(({ shape }) => shape.open))?.loss);
}

/** The columns that an expression reads row by row, which leaves out those under an aggregate or OVER. */
export function rowInputsOf(expression: Expression, references: ReadonlyMap<Name, Reference>): Column[] {
  const columns: Column[] = [];
  walk(expression, (node) => {
    const reference = node.kind === 'name' ? references.get(node) : undefined;
    if (reference) columns.push(reference.column);
    return node.kind !== 'call' || !(node.over || isAggregateCall(node) || asAuxiliary(node));
  });
  return columns;
}
