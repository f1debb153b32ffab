import type { Span } from '../source/span.js';
import { unsupported } from './context.js';
import { inputsOf, type PlanNode } from './nodes.js';

/** Later passes recurse over a plan, and generated code nests as deep as it does. */
const MOST_STEPS = 300;

const depths = new WeakMap<PlanNode, number>();

function depthOf(node: PlanNode): number {
  const depth = depths.get(node) ?? 1 + inputsOf(node).reduce((deepest, input) => Math.max(deepest, depthOf(input)), 0);
  depths.set(node, depth);
  return depth;
}

export function requireShallow(node: PlanNode, place: Span): void {
  if (depthOf(node) > MOST_STEPS)
    unsupported(place, `a row would pass through more than ${MOST_STEPS} steps to get here, which is past the limit`);
}
