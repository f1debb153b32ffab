import { plainReference } from '../../src/analysis/bind/names.js';
import type { Column } from '../../src/analysis/columns.js';
import { GROUPING_FUNCTIONS, isAggregateCall, isUnknownCall } from '../../src/analysis/functions.js';
import { asAuxiliary } from '../../src/analysis/windows.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { conjunctsOf, findNode, present, windowOperands } from '../../src/syntax/walk.js';
import { streams } from '../engine/rule.js';
import { isPlainComparison } from './plain-comparison.js';
import type { Site } from './site.js';

/** Which of a window's columns an expression must not show to the planner. */
interface Hidden {
  readonly bounds: boolean;
  readonly time: boolean;
  readonly keys: boolean;
}

/**
 * The auxiliary calls and keys to seal: all that anything tests, groups or partitions by, but for the few cases that
 * are known to be harmless. Only the streaming planner treats a TVF's columns specially.
 */
export function planSeals(site: Site, keepsDistinct: boolean): Set<Expression> {
  const sealed = new Set<Expression>();
  const { select, window, attribute, context } = site;
  const { node } = select;
  if (!streams(context.statement) || !mayHaveReaders(site)) return sealed;
  const { reach, windowSteps } = context.readers();
  const proved = new Set(windowSteps.get(window)?.flatMap(({ mentions }) => mentions));
  const seal = (expression: Expression, hidden: Hidden): void => {
    site.matcher.walk(expression, (inner) => {
      const role = asAuxiliary(inner)?.role;
      if (proved.has(inner) || isAggregateCall(inner)) return false;
      if (role ? hidden[role === 'time' ? 'time' : 'bounds'] : hidden.keys && showsKey(inner, site)) sealed.add(inner);
      if (role || sealed.has(inner) || site.matcher.isKey(inner)) return false;
      if (inner.kind !== 'call') return true;
      if (inner.over) for (const key of windowOperands(inner.over)) seal(key, AS_KEY);
      // A function of the user's may be an aggregate, and no seal can stand inside one.
      else if (isUnknownCall(inner)) for (const argument of inner.args) seal(argument, { ...hidden, keys: false });
      return !inner.over && !isUnknownCall(inner) && !GROUPING_FUNCTIONS.has(inner.key);
    });
  };

  // A filter that sinks between the TVF and its aggregate parts them. Only fixed windows of event time bear that.
  const isFragile = window.kind === 'SESSION' || attribute === 'processing';
  const isTested = (column: Column): boolean =>
    isFragile ? reach.condition.has(column) : attribute !== 'event' && reach.filter.has(column);
  select.outputs.forEach((column, { expression }) =>
    seal(expression, {
      bounds: reach.condition.has(column) || reach.key.has(column) || keepsDistinct,
      time: isFragile && reach.filter.has(column),
      keys: isTested(column),
    }),
  );
  for (const conjunct of present([node.having?.body, node.qualify?.body]).flatMap(conjunctsOf)) {
    const keys = window.kind === 'SESSION' || (attribute !== 'event' && !isPlainComparison(conjunct));
    seal(conjunct, { bounds: true, time: true, keys });
  }
  for (const { specification } of node.windows?.body ?? [])
    for (const key of windowOperands(specification)) seal(key, AS_KEY);
  return sealed;
}

const AS_KEY: Hidden = { bounds: true, time: false, keys: false };

/** Spares the everyday query the search for readers. */
export function mayHaveReaders({ select: { node, scope }, context: { statement, isHandedOn } }: Site): boolean {
  const isWhole = statement.node.kind !== 'createView' && 'query' in statement.node && statement.node.query === node;
  return !isWhole || isHandedOn || scope.hasOver || node.distinct || (node.having ?? node.qualify) !== undefined;
}

function showsKey(node: Expression, site: Site): boolean {
  const isKey = (inner: Expression): boolean => inner.kind !== 'literal' && site.matcher.isKey(inner);
  return (
    isKey(node) || (isUnknownCall(node) && !findNode(node, isAggregateCall) && findNode(node, isKey) !== undefined)
  );
}

/** IF takes no ARRAY, MAP or ROW. */
export function canBeSealed(node: Expression, { context }: Site): boolean {
  const type =
    node.kind === 'cast' ? node.type : plainReference(node, context.analysis.references)?.column.facts.declared;
  return node.kind !== 'constructor' && (type?.kind ?? 'scalar') === 'scalar';
}
