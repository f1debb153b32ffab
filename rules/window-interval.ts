import { durationOf, hasPlaceholder, intervalLiteral, isIntervalLiteral } from '../src/analysis/durations.js';
import type { Window } from '../src/analysis/windows.js';
import type { Problem } from '../src/source/diagnostic.js';
import type { Expression, Interval } from '../src/syntax/tree/index.js';
import { findNode, withoutParentheses } from '../src/syntax/walk.js';
import { streams, type Check, type RuleContext } from './rule.js';

/** Window lengths that Flink refuses, in either form of window. */
export const windowInterval: Check = {
  id: 'window-interval',
  check(context) {
    const { selects, tvfs } = context.statement;
    for (const window of [...tvfs, ...selects.flatMap(({ groupWindows }) => groupWindows)]) {
      for (const interval of window.intervals) {
        const problem = hasPlaceholder(interval) ? undefined : intervalProblem(interval, window, context);
        if (problem) context.report('error', problem);
      }
    }
  },
};

function intervalProblem(span: Expression, window: Window, { statement }: RuleContext): Problem | undefined {
  const node = withoutParentheses(span);
  const duration = durationOf(node);
  if (node.kind === 'literal')
    return { span, message: "a window's length must be an interval", fix: "write it like INTERVAL '10' SECOND" };
  const unit = node.kind === 'interval' ? node.qualifier.unit : '';
  if (/^(?:MILLI|MICRO|NANO)SECOND$/.test(unit)) {
    return {
      span,
      message: `Flink has no windows in ${unit}`,
      fix: "use a fraction of a second: INTERVAL '0.5' SECOND",
    };
  }
  if (/^(?:MONTH|QUARTER|YEAR)$/.test(unit) && (window.form === 'tvf' || streams(statement))) {
    return {
      span,
      message: `Flink has no windows in ${unit}`,
      fix: 'use windows of a day, and add them up afterwards',
    };
  }
  if (duration === undefined) return undefined;
  if (duration <= 0) return { span, message: "a window's length must be above zero" };
  const overflowing = findNode(node, (inner) => inner.kind === 'interval' && exceedsPrecision(inner));
  if (overflowing) {
    const fix = `write ${intervalLiteral(durationOf(overflowing) ?? duration)}`;
    return {
      span: overflowing,
      message: 'Flink refuses this interval: it has more digits than its unit allows, which is 2 unless stated',
      fix,
    };
  }
  if (window.form === 'group' || isIntervalLiteral(node)) return undefined;
  return {
    span,
    message: 'a window TVF takes only an interval literal with a quoted value',
    fix: `write ${intervalLiteral(duration)}`,
  };
}

function exceedsPrecision({ value, qualifier }: Interval): boolean {
  if (value.kind !== 'literal' || value.type !== 'string') return false;
  return parseInt(value.value.replace(/^[+-]/, '')) >= 10 ** (qualifier.precision ?? 2);
}
