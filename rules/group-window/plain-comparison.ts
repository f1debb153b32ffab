import { CONDITIONAL_FUNCTIONS } from '../../src/analysis/functions.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { operandsOf, withoutParentheses } from '../../src/syntax/walk.js';

/**
 * Whether a condition is a plain comparison. With another, such as LIKE or IS NULL, between a TVF and its aggregate,
 * the planner's estimates keep the two apart, and on processing time it then fails with "Non-mergeable".
 */
export function isPlainComparison(condition: Expression): boolean {
  const node = withoutParentheses(condition);
  const isValue = (operand: Expression): boolean =>
    !isConditional(operand) && !(operand.kind === 'literal' && operand.type === 'boolean');
  if (!operandsOf(node).every(isValue)) return false;
  if (node.kind === 'binary') return /^(?:[<>]=?|=|<>)$/.test(node.operator);
  return node.kind === 'between' || node.kind === 'in' || (node.kind === 'is' && node.negated && node.test === 'NULL');
}

function isConditional(expression: Expression): boolean {
  const node = withoutParentheses(expression);
  return node.kind === 'case' || (node.kind === 'call' && CONDITIONAL_FUNCTIONS.has(node.key));
}
