import type { Expression, Subquery } from '../../syntax/tree/index.js';
import { walk } from '../../syntax/walk.js';
import type { Shape } from '../columns.js';
import type { Scope } from '../scope.js';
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
    if (node.kind === 'name') {
      if (node.parts.length > 1 || !place.outputNames?.has(node.parts[0].name)) bindName(node, scope, binding);
    } else if (node.kind === 'subquery') {
      const shape = bindQuery(node.query, scope, { named: false }, binding);
      place.subqueries?.set(node, shape);
    } else if (node.kind === 'tableArgument') bindQuery(node.query, scope.parent, { named: true }, binding);
    else if (
      node.kind === 'call' &&
      binding.catalog.pythonFunctions.has(node.name.parts.at(-1)?.name.toUpperCase() ?? '')
    ) {
      binding.statement.pythonCalls.add(node);
    }
  });
}
