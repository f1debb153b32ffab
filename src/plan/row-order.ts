import { isUnmergeable, unmergeableProblem } from '../analysis/windows.js';
import type { Call } from '../syntax/tree/index.js';
import type { Planning } from './context.js';
import type { Aggregate } from './nodes.js';
import { Refusal } from './refusal.js';

/** Checks the aggregates whose results depend on the order of their rows. */
export function checkRowOrder(calls: readonly Call[], node: Aggregate, planning: Planning): void {
  const { kind } = node.window;
  const unmergeable = calls.find(isUnmergeable);
  if (unmergeable && node.cuts && kind !== 'TUMBLE') throw new Refusal('type', unmergeableProblem(unmergeable, kind));
  for (const call of calls) {
    const occasion = occasionOfOtherOrder(call, node, planning);
    if (occasion)
      planning.warn({ span: call, message: `${occasion}, Flink may take the values of ${call.key} in another order` });
  }
}

/** Flink's order then comes from an unstable sort, or from a hash table. */
function occasionOfOtherOrder(call: Call, { window, cuts }: Aggregate, { mode }: Planning): string | undefined {
  if (mode === 'batch') return 'in batch mode';
  if (call.distinct && !isUnmergeable(call)) return 'with DISTINCT';
  return window.kind === 'SESSION' && cuts ? 'where a row joins two sessions' : undefined;
}
