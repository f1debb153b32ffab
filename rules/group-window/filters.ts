import { isAggregateCall } from '../../src/analysis/functions.js';
import { pinnedBy, subjectsUnder, type PredicateTerms } from '../../src/analysis/predicates.js';
import { asAuxiliary } from '../../src/analysis/windows.js';
import type { Span } from '../../src/source/span.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { conjunctsOf, findNode, withoutParentheses } from '../../src/syntax/walk.js';
import type { Site } from './site.js';

/*
 * Flink pushes a filter on grouping columns below a TVF aggregate. If that leaves a bound or a session's key one value,
 * the planner drops the column from GROUP BY and no longer sees a window. On processing time, any filter on a bound
 * between the TVF and its aggregate has that effect.
 */

export interface OuterFilter {
  readonly span: Span;
  readonly on: 'bound' | 'key';
  /** It may leave the column one value. */
  readonly pins: boolean;
}

/** The filters above the SELECT, in this statement or over its view, that reach a bound or pin a session's key. */
export function outerFilters(site: Site): OuterFilter[] {
  const { filtered, pinned } = site.context.analysis;
  const terms = termsOf(site);
  return [...site.select.outputs].flatMap(([{ expression }, column]): OuterFilter[] => {
    const filter = filtered.get(column);
    if (!filter || findNode(expression, isAggregateCall)) return [];
    const on = mentionsBound(expression) ? 'bound' : 'key';
    const isCondition =
      column.derivation === 'condition' && terms.subjectOf(withoutParentheses(expression)) === undefined;
    const pin = pinned.get(column) ?? (isCondition ? filter : undefined);
    if (pin && subjectsUnder(expression, terms).length) return [{ span: pin, on, pins: true }];
    return on === 'bound' ? [{ span: filter, on, pins: false }] : [];
  });
}

/** Whether a HAVING or QUALIFY of the SELECT itself would end the window aggregate if it were pushed down. */
export function endsWindowAggregate(condition: Expression, site: Site): boolean {
  if (pinnedBy(condition, termsOf(site)).size) return true;
  // A session would stay a window aggregate, but would buffer its rows where it now keeps one accumulator.
  const anyFilterCounts = site.attribute !== 'event' || site.window.kind === 'SESSION';
  const isPushed = (conjunct: Expression): boolean =>
    !findNode(conjunct, (node) => isAggregateCall(node) || (node.kind === 'call' && node.over !== undefined));
  return anyFilterCounts && conjunctsOf(condition).some((conjunct) => mentionsBound(conjunct) && isPushed(conjunct));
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
