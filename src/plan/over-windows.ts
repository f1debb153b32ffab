import { durationOf, HOUR } from '../analysis/durations.js';
import { isBefore } from '../analysis/flink-versions.js';
import { isNumber, isTimestamp, scaleOf, ticksOf } from '../analysis/types/families.js';
import type { Call, Expression, OrderItem, Select, WindowSpecification } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import { columnOf } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import { lowerExpression } from './expressions/index.js';
import { requireKeyType } from './from.js';
import type { PlanColumn, SortKey } from './nodes.js';
import type { Frame, Over } from './ordered-nodes.js';
import type { Stage } from './select.js';
import { sortKeyOf } from './sorting.js';
import { isProctimeCall } from './tables.js';

export type OverWindow = Pick<Over, 'partitionBy' | 'orderBy' | 'frame' | 'time'>;

/** What follows a call's OVER, with all that it takes from named windows. */
export function specificationOf({ over }: Call, { windows }: Select): Omit<WindowSpecification, 'start' | 'end'> {
  const chain: WindowSpecification[] = [];
  for (let own = over; own && !chain.includes(own);) {
    chain.unshift(own);
    const { base } = own;
    own = base && windows?.body.find(({ name }) => name.name.toUpperCase() === base.name.toUpperCase())?.specification;
    if (base && !own) invalid(base, `there is no window ${base.name}`, { fix: 'define it in a WINDOW clause' });
  }
  return {
    partitionBy: chain.flatMap(({ partitionBy }) => partitionBy),
    orderBy: chain.flatMap(({ orderBy }) => orderBy),
    frame: chain.findLast(({ frame }) => frame.length)?.frame ?? [],
  };
}

/** The time attribute by which a sort key goes upwards, if it is one. */
export function ascendingTimeOf(item: OrderItem | undefined, { node, environment }: Stage): PlanColumn['time'] {
  if (!item || item.descending) return undefined;
  if (isProctimeCall(item.expression)) return 'processing';
  return columnOf(lowerExpression(item.expression, environment), node)?.time;
}

export const FRAMELESS = /^(ROW_NUMBER|RANK|DENSE_RANK|NTILE|PERCENT_RANK|CUME_DIST|LAG|LEAD)$/;

export function overWindowOf(call: Call, select: Select, stage: Stage, planning: Planning): OverWindow {
  const written = specificationOf(call, select);
  const partitionBy = written.partitionBy.map((key) => {
    const value = lowerExpression(key, stage.environment);
    requireKeyType(value.type, key);
    return value;
  });
  const orderBy = written.orderBy.map((item) => sortKeyOf(item, lowerExpression(item.expression, stage.environment)));
  const place = call.over ?? call;
  if (FRAMELESS.test(call.key) && written.frame.length) invalid(place, `${call.key} takes no ROWS or RANGE`);
  const frame: Frame = written.frame.length
    ? frameOf(written.frame, orderBy)
    : { unit: call.key === 'ROW_NUMBER' ? 'rows' : 'range', lower: -Infinity, upper: 0 };
  if (frame.lower > frame.upper || frame.lower === Infinity || frame.upper === -Infinity)
    invalid(place, 'this frame ends before it starts');
  if (
    planning.mode === 'batch' &&
    frame.unit === 'range' &&
    (frame.lower > 0 || frame.upper < 0) &&
    orderBy[0]?.value.type.nullable
  )
    planning.warn({
      span: place,
      message: 'where a sort key is NULL, Flink may take all such frames of its partition to be empty',
      detail: 'A pipeline follows the SQL standard: the frame of a NULL holds the other NULLs.',
    });
  if (planning.mode === 'batch') return { partitionBy, orderBy, frame };

  const time = orderBy.length === 1 ? ascendingTimeOf(written.orderBy[0], stage) : undefined;
  const fix = 'pass --mode batch';
  if (!time)
    (isBefore(planning.flink, '2.0') ? invalid : unsupported)(
      place,
      'on a stream, OVER must be sorted by one time attribute, upwards',
      { fix: `ORDER BY a column with a WATERMARK, or PROCTIME(); or ${fix}` },
    );
  if (frame.upper !== 0) invalid(place, 'on a stream, a frame must end at CURRENT ROW', { fix });
  if (startsAtCurrentRow(written.frame))
    invalid(place, 'on a stream, a frame must start at a row that is PRECEDING', { fix });
  return { partitionBy, orderBy, frame, time };
}

function wordOf(part: Expression | undefined): string | undefined {
  return part?.kind === 'keyword' ? part.word : undefined;
}

function startsAtCurrentRow(parts: readonly Expression[]): boolean {
  return wordOf(parts[wordOf(parts[1]) === 'BETWEEN' ? 2 : 1]) === 'CURRENT';
}

function frameOf(parts: readonly Expression[], orderBy: readonly SortKey[]): Frame {
  const unit = wordOf(parts[0]) === 'ROWS' ? 'rows' : 'range';
  const isBetween = wordOf(parts[1]) === 'BETWEEN';
  const extra = parts[isBetween ? 7 : 3];
  if (extra) unsupported(extra, 'a frame is run with nothing after its bounds');
  const boundAt = (index: number): number => {
    const amount = parts[index] ?? invalid(parts[0] as Expression, 'this frame lacks a bound');
    if (wordOf(amount) === 'CURRENT') return 0;
    const distance =
      wordOf(amount) === 'UNBOUNDED' ? Infinity : unit === 'rows' ? rowsIn(amount) : rangeIn(amount, orderBy);
    return wordOf(parts[index + 1]) === 'PRECEDING' ? 0 - distance : distance;
  };
  return isBetween ? { unit, lower: boundAt(2), upper: boundAt(5) } : { unit, lower: boundAt(1), upper: 0 };
}

/** A literal that counts rows. */
export function rowsIn(amount: Expression): number {
  const node = withoutParentheses(amount);
  const isCount = node.kind === 'literal' && node.type === 'number' && /^\d{1,15}$/.test(node.value);
  return isCount ? Number(node.value) : unsupported(amount, 'a whole number is needed here, as a literal');
}

function rangeIn(amount: Expression, [key, other]: readonly SortKey[]): number {
  if (!key || other) invalid(amount, 'a RANGE with a distance needs exactly one sort key');
  const { type } = key.value;
  if (isNumber(type)) return rowsIn(amount) * 10 ** scaleOf(type);
  const millis = durationOf(amount);
  if (millis === undefined || millis < 0 || !(isTimestamp(type) || type.kind === 'DATE'))
    unsupported(amount, 'a RANGE takes a whole number over numbers, or days to seconds over dates and timestamps');
  return type.kind === 'DATE' ? Math.floor(millis / (24 * HOUR)) : millis * ticksOf(type);
}
