import { plainReference } from '../../src/analysis/bind/names.js';
import { windowsBoundedBy, windowsIn } from '../../src/analysis/bounded-windows.js';
import type { Column } from '../../src/analysis/columns.js';
import { GROUPING_FUNCTIONS, isAggregateCall } from '../../src/analysis/functions.js';
import { foldingIn } from '../../src/analysis/readers/mentions.js';
import type { Span } from '../../src/source/span.js';
import type { Expression, Name } from '../../src/syntax/tree/index.js';
import { conjunctsOf, present, walk } from '../../src/syntax/walk.js';
import { streams } from '../engine/rule.js';
import type { Site } from './site.js';

/*
 * A condition that fixes a bound ends a window aggregate. One on the bounds alone does the same to the sets and to each
 * branch of the union, and stays bare. `region IS NULL OR window_end = …` does nothing to the sets, but folds in a
 * branch, where the missing keys are constants, so there the bound is sealed. Of any other condition neither is known.
 */

export interface SealedBounds {
  readonly sealed: ReadonlySet<Expression>;
  /** A step under which neither a bare bound nor a sealed one is known to keep the rows. */
  readonly obstacle?: { readonly step?: Span };
}

export function sealedBoundsOf(site: Site): SealedBounds {
  const { select, context } = site;
  const { node, outputs } = select;
  const sealed = new Set<Expression>();
  if (!streams(context.statement) || !windowsBoundedBy(select.keys).length) return { sealed };
  for (const conjunct of present([node.having?.body, node.qualify?.body]).flatMap(conjunctsOf)) {
    const foldingOf = foldingIn(conjunct, context.analysis);
    for (const bound of boundsIn(conjunct, site)) {
      if (foldingOf(bound) === 'alone') continue;
      if (foldingOf(bound) === 'entangled' || conjunct.start >= (node.qualify?.start ?? node.end))
        return { sealed, obstacle: { step: conjunct } };
      sealed.add(bound);
    }
  }
  const { reach } = context.readers();
  for (const [{ expression }, column] of outputs) {
    const bounds = boundsIn(expression, site);
    const isOptional = reach.optional.has(column);
    if (!bounds.length || !(isOptional || reach.entangled.has(column))) continue;
    if (!isOptional || reach.entangled.has(column) || reach.alone.has(column) || needsBareBounds(site))
      return { sealed, obstacle: { step: reach.filter.get(column) } };
    for (const bound of bounds) sealed.add(bound);
  }
  return { sealed };
}

function boundsIn(expression: Expression, { context }: Site): Name[] {
  const bounds: Name[] = [];
  walk(expression, (node) => {
    const bound = plainReference(node, context.analysis.references)?.column.facts.bound;
    if (node.kind === 'name' && bound && bound.role !== 'time') bounds.push(node);
    return !isAggregateCall(node) && !(node.kind === 'call' && (node.over || GROUPING_FUNCTIONS.has(node.key)));
  });
  return bounds;
}

/** Whether a step above may be a window operator, which a seal would turn into one that emits updates. */
function needsBareBounds({ select: { node, outputs, scope }, context }: Site): boolean {
  const { reach, windowSteps } = context.readers();
  const columns = [...outputs.values()];
  const isKeyed = (column: Column): boolean => reach.key.has(column) || reach.attribute.has(column);
  const windows = windowsIn(windowsBoundedBy(columns));
  return (
    windowsBoundedBy(columns.filter(isKeyed)).length > 0 ||
    windows.some((window) => node.distinct || scope.hasOver || windowSteps.has(window))
  );
}
