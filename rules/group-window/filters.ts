import type { Column } from '../../src/analysis/columns.js';
import { isAggregateCall } from '../../src/analysis/functions.js';
import { isPlainComparison, pinnedBy, subjectsUnder, type PredicateTerms } from '../../src/analysis/predicates.js';
import { asAuxiliary } from '../../src/analysis/windows.js';
import type { Span } from '../../src/source/span.js';
import type { Expression, SelectItem } from '../../src/syntax/tree/index.js';
import { conjunctsOf, findNode } from '../../src/syntax/walk.js';
import type { Site } from './site.js';

/*
 * Flink pushes a filter on grouping columns below a TVF aggregate. If that leaves a bound or a session's key one value,
 * the planner drops the column from GROUP BY and no longer sees a window. On processing time, the TVF and its aggregate
 * must also merge into one operator, which any filter on a bound and an unusual filter on a key prevent.
 */

export interface OuterFilter {
  readonly span: Span;
  readonly on: 'bound' | 'key';
  /** It may leave the column one value. Otherwise it does harm only on processing time. */
  readonly pins: boolean;
}

/** The harmful filters above the SELECT, in this statement or over its view. */
export function outerFilters(site: Site): OuterFilter[] {
  const { filters, pins, unusual } = site.context.analysis.filterReach;
  const filtered: [SelectItem, Column][] = [];
  site.select.outputs.forEach((column, item) => filters.has(column) && filtered.push([item, column]));
  if (!filtered.length) return [];
  const terms = termsOf(site);
  return filtered.flatMap(([{ expression }, column]): OuterFilter[] => {
    const filter = filters.get(column);
    if (!filter || column.facts.constant || isOnGroups(expression)) return [];
    const on = mentionsBound(expression) ? 'bound' : 'key';
    const isCondition = column.derivation === 'condition' && !site.keys.has(terms.idOf(expression));
    const pin = isCondition ? filter : pins.get(column);
    if (pin && subjectsUnder(expression, terms).length) return [{ span: pin, on, pins: true }];
    const span = on === 'bound' || isCondition ? filter : unusual.get(column);
    return span ? [{ span, on, pins: false }] : [];
  });
}

/** Whether a HAVING or QUALIFY of the SELECT itself would do harm if it were pushed down. */
export function endsWindowAggregate(condition: Expression, site: Site): boolean {
  if (pinnedBy(condition, termsOf(site)).size) return true;
  const pushed = conjunctsOf(condition).filter((conjunct) => !isOnGroups(conjunct));
  if (site.attribute !== 'event')
    return pushed.some((conjunct) => mentionsBound(conjunct) || !isPlainComparison(conjunct));
  // A session would stay a window aggregate, but would buffer its rows where it now keeps one accumulator.
  return site.window.kind === 'SESSION' && pushed.some(mentionsBound);
}

/** Whether a filter on the row count may stand above the SELECT, now or in a later query over its view. */
export function mayFilterCount({ select, context }: Site): boolean {
  const isCounted = (expression: Expression): boolean =>
    findNode(expression, (node) => node.kind === 'call' && node.key === 'COUNT') !== undefined;
  const inView = context.statement.node.kind === 'createView';
  return [...select.outputs].some(
    ([{ expression }, column]) => isCounted(expression) && (inView || context.analysis.filterReach.filters.has(column)),
  );
}

/** The planner cannot push a condition on an aggregate or a rank below it. */
function isOnGroups(expression: Expression): boolean {
  return (
    findNode(expression, (node) => isAggregateCall(node) || (node.kind === 'call' && node.over !== undefined)) !==
    undefined
  );
}

function mentionsBound(expression: Expression): boolean {
  return findNode(expression, (node) => asAuxiliary(node) !== undefined) !== undefined;
}

function termsOf({ context, window, keys }: Site): PredicateTerms<number> {
  const idOf = (node: Expression): number => context.statement.identity.of(node);
  const isSubject = (node: Expression): boolean =>
    asAuxiliary(node) !== undefined || (window.kind === 'SESSION' && keys.has(idOf(node)));
  return { idOf, subjectOf: (node) => (isSubject(node) ? idOf(node) : undefined) };
}
