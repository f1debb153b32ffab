import type { Column } from '../../src/analysis/columns.js';
import { GROUPING_FUNCTIONS, isAggregateCall, isUnknownCall } from '../../src/analysis/functions.js';
import { isBytes, isComposite } from '../../src/analysis/types/families.js';
import { asAuxiliary } from '../../src/analysis/windows.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { conjunctsOf, findNode, present, windowOperands } from '../../src/syntax/walk.js';
import { streams } from '../engine/rule.js';
import { mustPackKeys } from './input-plan.js';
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
  const packsKeys = mustPackKeys(site);
  const seal = (expression: Expression, wanted: Hidden): void => {
    const hidden = packsKeys ? { ...wanted, keys: true } : wanted;
    site.matcher.walk(expression, (inner) => {
      const role = asAuxiliary(inner)?.role;
      if (proved.has(inner) || site.matcher.foldsRows(inner)) return false;
      if (role ? hidden[role === 'time' ? 'time' : 'bounds'] : hidden.keys && showsKey(inner, site)) sealed.add(inner);
      if (role || sealed.has(inner) || site.matcher.isKey(inner)) return false;
      if (inner.kind !== 'call') return true;
      if (inner.over)
        for (const key of [...(packsKeys ? inner.args : []), ...windowOperands(inner.over)]) seal(key, AS_KEY);
      return !inner.over && !GROUPING_FUNCTIONS.has(inner.key);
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
  for (const { expression } of packsKeys ? (select.place.ordered?.orderBy ?? []) : []) seal(expression, AS_KEY);
  return sealed;
}

const AS_KEY: Hidden = { bounds: true, time: false, keys: false };

/** Spares the everyday query the search for readers. */
export function mayHaveReaders({ select: { node, scope }, context: { statement, isHandedOn } }: Site): boolean {
  const isWhole = statement.node.kind !== 'createView' && 'query' in statement.node && statement.node.query === node;
  return !isWhole || isHandedOn || scope.hasOver || node.distinct || (node.having ?? node.qualify) !== undefined;
}

/** A function of the user's that takes a key may be an aggregate. No seal can stand inside one, so it goes around. */
function showsKey(node: Expression, site: Site): boolean {
  const isKey = (inner: Expression): boolean => inner.kind !== 'literal' && site.matcher.isKey(inner);
  return (
    isKey(node) || (isUnknownCall(node) && !findNode(node, isAggregateCall) && findNode(node, isKey) !== undefined)
  );
}

/** IF takes no ARRAY, MAP or ROW. MAX takes no bytes either, nor a function of the user's, which may be an aggregate. */
export function canBeSealed(node: Expression, site: Site): boolean {
  const type = site.context.analysis.types.get(node);
  const packsKeys = mustPackKeys(site);
  if (node.kind === 'constructor' || (type && isComposite(type) && (packsKeys || !isBytes(type)))) return false;
  return !packsKeys || !isUnknownCall(node) || site.matcher.isKey(node);
}
