import { plainReference } from '../../src/analysis/bind/names.js';
import { windowsBoundedBy, windowsIn } from '../../src/analysis/bounded-windows.js';
import type { Column } from '../../src/analysis/columns.js';
import { GROUPING_FUNCTIONS, isAggregateCall } from '../../src/analysis/functions.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { findNode, walk } from '../../src/syntax/walk.js';
import { streams } from '../engine/rule.js';
import type { Site } from './site.js';

/*
 * No filter ends a window aggregate with grouping sets. In a branch of the union, where GROUPING() and the missing keys
 * are constants, any condition on a bound may fold into one that does. So each branch seals the bounds that are tested.
 */

export function boundsToSeal(site: Site): Set<Expression> {
  const sealed = new Set<Expression>();
  if (!isWindowAggregate(site)) return sealed;
  const { select, context } = site;
  const seal = (expression: Expression): void =>
    walk(expression, (node) => {
      const bound = node.kind === 'name' && plainReference(node, context.analysis.references)?.column.facts.bound;
      if (bound && bound.role !== 'time') sealed.add(node);
      return !isAggregateCall(node) && !(node.kind === 'call' && (node.over || GROUPING_FUNCTIONS.has(node.key)));
    });
  const { condition } = context.readers().reach;
  select.outputs.forEach((column, { expression }) => condition.has(column) && seal(expression));
  if (select.node.having) seal(select.node.having.body);
  return sealed;
}

/** What tests a bound, if sealing it could turn a window operator above into one that emits updates. */
export function readerOfSealedBounds(site: Site): string | undefined {
  const { select, context } = site;
  const { node, outputs, scope } = select;
  const { reach, windowSteps } = context.readers();
  const isBound = (expression: Expression): boolean =>
    plainReference(expression, context.analysis.references)?.column.facts.bound !== undefined;
  if (node.qualify && findNode(node.qualify.body, isBound)) return 'its QUALIFY';
  const bounds = [...outputs.values()].filter(({ facts }) => facts.bound && facts.bound.role !== 'time');
  if (!bounds.some((column) => reach.condition.has(column)) || !windowsBoundedBy(bounds).length) return undefined;
  const isKeyed = (column: Column): boolean => reach.key.has(column) || reach.attribute.has(column);
  const isPaired =
    windowsBoundedBy(bounds.filter(isKeyed)).length > 0 ||
    node.distinct ||
    scope.hasOver ||
    windowsIn(windowsBoundedBy(bounds)).some((window) => windowSteps.has(window));
  if (!isPaired) return undefined;
  const filter = bounds.map((column) => reach.filter.get(column)).find((step) => step);
  return filter
    ? `the step on line ${context.lineOf(filter.start)}`
    : 'a join, or a query that the script does not show,';
}

function isWindowAggregate({ select, context }: Site): boolean {
  return streams(context.statement) && windowsBoundedBy(select.keys).length > 0;
}
