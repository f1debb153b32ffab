import { durationOf } from '../analysis/durations.js';
import type { Expression } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import type { JoinTerm } from './joins.js';
import type { IntervalJoin } from './nodes.js';
import type { RowLayout } from './row-layout.js';

type TimeRange = Pick<IntervalJoin, 'time' | 'leftTime' | 'rightTime' | 'lower' | 'upper'>;

/** A time attribute plus a constant. */
interface ShiftedTime {
  readonly index: number;
  readonly shift: number;
}

/** The bounds that the terms put on the left time minus the right time, if they bound it on both sides. */
export function timeRangeOf(terms: readonly JoinTerm[], layout: RowLayout, leftWidth: number): TimeRange | undefined {
  const ranges = new Map<string, TimeRange>();
  const atMost = (small: Expression, large: Expression, gap: number): void => {
    const [low, high] = [shiftedTime(small, layout), shiftedTime(large, layout)];
    if (!low || !high || low.index < leftWidth === high.index < leftWidth) return;
    const [leftTime, rightTime] = [Math.min(low.index, high.index), Math.max(low.index, high.index) - leftWidth];
    const { time } = layout.row.columns[low.index] ?? {};
    if (!time || time !== layout.row.columns[high.index]?.time) return;
    const range = ranges.get(`${leftTime} ${rightTime}`) ?? {
      time,
      leftTime,
      rightTime,
      lower: -Infinity,
      upper: Infinity,
    };
    const most = high.shift - low.shift - gap;
    const narrowed =
      low.index < leftWidth ? { upper: Math.min(range.upper, most) } : { lower: Math.max(range.lower, 0 - most) };
    ranges.set(`${leftTime} ${rightTime}`, { ...range, ...narrowed });
  };
  for (const { written } of terms) {
    if (written?.kind === 'between' && !written.negated && !written.symmetric) {
      atMost(written.low, written.operand, 0);
      atMost(written.operand, written.high, 0);
    } else if (written?.kind === 'binary') {
      const { operator, left, right } = written;
      if (['<', '<=', '='].includes(operator)) atMost(left, right, operator === '<' ? 1 : 0);
      if (['>', '>=', '='].includes(operator)) atMost(right, left, operator === '>' ? 1 : 0);
    }
  }
  return [...ranges.values()].find(({ lower, upper }) => Number.isFinite(lower) && Number.isFinite(upper));
}

function shiftedTime(expression: Expression, layout: RowLayout): ShiftedTime | undefined {
  const node = withoutParentheses(expression);
  const index = layout.indexOf(node);
  if (index !== undefined) return { index, shift: 0 };
  if (node.kind !== 'binary' || (node.operator !== '+' && node.operator !== '-')) return undefined;
  const [time, duration] = [shiftedTime(node.left, layout), durationOf(node.right)];
  return time && duration !== undefined
    ? { ...time, shift: time.shift + (node.operator === '+' ? duration : -duration) }
    : undefined;
}
