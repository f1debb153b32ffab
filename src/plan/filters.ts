import { isAggregateCall } from '../analysis/functions.js';
import type { Expression } from '../syntax/tree/index.js';
import { findNode, withoutParentheses } from '../syntax/walk.js';
import { inputsReadBy, originOf, rebuiltOver } from './columns.js';
import { unsupported } from './context.js';
import { lowerCondition, type Scalar } from './expressions/index.js';
import type { PlanNode } from './nodes.js';
import { pinnedBy } from './pinned-columns.js';
import type { Stage } from './select.js';

export function filterRows(
  { node, environment }: Pick<Stage, 'node' | 'environment'>,
  conjuncts: readonly Expression[],
): PlanNode {
  if (!conjuncts.length) return node;
  const indexOf = (expression: Expression): number | undefined => {
    const inner = withoutParentheses(expression);
    const scalar =
      inner.kind === 'name' || (inner.kind === 'call' && inner.over) ? environment.intercept(inner) : undefined;
    return scalar?.kind === 'input' ? scalar.index : undefined;
  };
  const terms = { subjectOf: indexOf, idOf: ({ start }: Expression): number => start };
  const tests = conjuncts.map((conjunct) => {
    const condition = lowerCondition(conjunct, environment);
    // Under an aggregate, a name is no column of this row.
    const pinned = findNode(conjunct, isAggregateCall) ? [] : [...pinnedBy(conjunct, terms)];
    refuseIfItMovesAWhere(node, condition, pinned, conjunct);
    return { condition, pinned };
  });
  let input = node;
  const kept = tests.filter((_, index) => {
    const limited = withRankLimit(input, conjuncts[index] as Expression, indexOf);
    input = limited?.node ?? input;
    return !limited?.isEnough;
  });
  if (!kept.length) return input;
  return {
    kind: 'filter',
    input,
    conditions: kept.map(({ condition }) => condition),
    pinned: kept.flatMap(({ pinned }) => pinned),
    columns: node.columns,
  };
}

/** `place <= 3` lets the Top-N below keep three rows and not all. */
function withRankLimit(
  input: PlanNode,
  conjunct: Expression,
  indexOf: (expression: Expression) => number | undefined,
): { node: PlanNode; isEnough: boolean } | undefined {
  const [ranked, bound, strict] = upperBoundIn(conjunct) ?? [];
  const index = ranked && indexOf(ranked);
  if (index === undefined || bound?.kind !== 'literal' || !/^\d+$/.test(bound.value)) return undefined;
  const { node, index: column } = originOf(input, index);
  if ((node.kind !== 'topN' && node.kind !== 'ranked') || column !== node.columns.length - 1) return undefined;
  const limit = Math.min(node.limit, Number(bound.value) - (strict ? 1 : 0));
  // Where nothing reads the places, a row that moves among them needs no update.
  const isOnlyLimit = conjunct.kind === 'binary' && (conjunct.operator !== '=' || Number(bound.value) === 1);
  return { node: rebuiltOver(input, node, { ...node, limit }), isEnough: node.kind === 'ranked' && isOnlyLimit };
}

function upperBoundIn(conjunct: Expression): [value: Expression, bound: Expression, strict: boolean] | undefined {
  if (conjunct.kind === 'between')
    return conjunct.negated || conjunct.symmetric ? undefined : [conjunct.operand, conjunct.high, false];
  if (conjunct.kind !== 'binary') return undefined;
  const { operator, left, right } = conjunct;
  if (left.kind === 'literal') return ['>', '>=', '='].includes(operator) ? [right, left, operator === '>'] : undefined;
  return ['<', '<=', '='].includes(operator) ? [left, right, operator === '<'] : undefined;
}

/**
 * Flink pushes such a filter below a SESSION's aggregate. A WHERE that stands there then runs after sessions form and
 * not before, which is unlikely to be what was meant.
 */
function refuseIfItMovesAWhere(input: PlanNode, condition: Scalar, pinned: readonly number[], place: Expression): void {
  const origins = inputsReadBy(condition).map((index) => ({
    ...originOf(input, index),
    isPinned: pinned.includes(index),
  }));
  const isPushed = origins.every(
    ({ node, index }) => node.kind === 'aggregate' && node.filtersFirst && index < 3 + node.keys.length,
  );
  if (!isPushed || !origins.some(({ index, isPinned }) => index < 3 || isPinned)) return;
  unsupported(
    place,
    "with this filter above it, Flink would run the SESSION's WHERE after sessions form and not before",
    {
      fix: "move that WHERE into the TVF's input: SESSION((SELECT * FROM t WHERE …) PARTITION BY …)",
    },
  );
}
