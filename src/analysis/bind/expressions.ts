import { lastPart, type Expression, type Name, type Subquery } from '../../syntax/tree/index.js';
import { operandsOf, present, walk } from '../../syntax/walk.js';
import { UNKNOWN_TABLE, type Shape } from '../columns.js';
import { GROUPING_FUNCTIONS, isAggregateCall, isUnrepeatable } from '../functions.js';
import { Relation, Scope } from '../scope.js';
import type { Binding } from './context.js';
import { bindName } from './names.js';
import { bindQuery } from './queries.js';

export interface ExpressionPlace {
  /** Result columns that a bare name means first, as in ORDER BY. */
  readonly outputNames?: ReadonlySet<string>;
  /** Receives the result of each subquery. */
  readonly subqueries?: Map<Subquery, Shape>;
}

/** Resolves the names in an expression, and binds the queries in it. */
export function bindExpression(
  expression: Expression,
  scope: Scope,
  binding: Binding,
  place: ExpressionPlace = {},
): void {
  walk(expression, (node) => {
    if (isUnrepeatable(node)) binding.unrepeatable.push(node.kind === 'call' ? `${node.key}()` : 'the clock');
    if (node.kind === 'name') {
      const isInput = node.parts.length > 1 || !place.outputNames?.has(node.parts[0].name);
      const reference = isInput ? bindName(node, scope, binding) : undefined;
      if (reference?.column.facts.attribute === 'processing') binding.unrepeatable.push('processing time');
    } else if (node.kind === 'subquery') {
      const shape = bindQuery(node.query, scope, { named: false }, binding);
      place.subqueries?.set(node, shape);
    } else if (node.kind === 'tableArgument') bindQuery(node.query, scope.parent, { named: true }, binding);
    if (node.kind !== 'call') return true;
    const { pythonFunctions } = binding.catalog;
    if (pythonFunctions.size && pythonFunctions.has(lastPart(node.name).name.toUpperCase()))
      binding.statement.pythonCalls.add(node);
    if (node.over) scope.hasOver = true;
    // In ORDER BY SUM(price), price is the input's column even if the result has one of that name.
    if (!place.outputNames || !(isAggregateCall(node) || GROUPING_FUNCTIONS.has(node.key))) return true;
    const outputNames = new Set(
      namesIn(node)
        .filter((name) => place.outputNames?.has(name.parts[0].name) && !scope.resolve(name))
        .map(({ parts }) => parts[0].name),
    );
    for (const operand of operandsOf(node)) bindExpression(operand, scope, binding, { ...place, outputNames });
    return false;
  });
}

function namesIn(expression: Expression): Name[] {
  return expression.kind === 'name' ? [expression] : operandsOf(expression).flatMap(namesIn);
}

/** For expressions whose own names nothing depends on. The queries in them are still bound, so that no window is missed. */
export function bindUnchecked(expressions: readonly (Expression | undefined)[], binding: Binding): void {
  const scope = new Scope();
  scope.add(new Relation(undefined, [], UNKNOWN_TABLE));
  for (const expression of present(expressions)) bindExpression(expression, scope, binding);
}
