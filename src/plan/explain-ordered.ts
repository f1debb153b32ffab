import { describeDuration, HOUR } from '../analysis/durations.js';
import { describeType } from '../analysis/types/describe-type.js';
import { isNumber, scaleOf, ticksOf } from '../analysis/types/families.js';
import { describeScalar, type Scalar } from './expressions/index.js';
import type { Measure, PlanNode } from './nodes.js';
import type { Match, MatchRead, MatchVariable, OrderedNode, Over, OverCall } from './ordered-nodes.js';
import { callsNeeded } from './ordered-reads.js';

type Columns = Pick<PlanNode, 'columns'>;

/** How `explain` spells the input's columns, and a measure. */
interface Spelling {
  readonly input: Columns;
  measureText(this: void, measure: Measure, input: Columns): string;
}

/** A heading, then facts about it. */
export function describeInOrder(
  node: OrderedNode,
  needed: ReadonlySet<number>,
  spelling: Spelling,
): [string, ...string[]] {
  const names = spelling.input.columns.map(({ name }) => name);
  const text = (scalar: Scalar): string => describeScalar(scalar, names);
  const { partitionBy, orderBy, time } = node;
  const keys = `keys: ${partitionBy.map((key) => `${text(key)} ${describeType(key.type)}`).join(', ') || 'none'}`;
  const sortKeys = orderBy.map(({ value, descending }) => text(value) + (descending ? ' DESC' : ''));
  const order = `order: ${sortKeys.join(', ') || 'none'}${time ? ` (${time} time)` : ''}`;
  const clock = time === 'event' ? 'watermark' : 'clock';
  const waiting = `state: each row, until the ${clock} reaches its time`;
  if (node.kind === 'match') {
    const heading = `Match the pattern (${node.variables.map(variableText).join(' ')})`;
    const open =
      node.within && `state: the rows of unfinished matches, for ${describeDuration(node.within)} by the ${clock}`;
    const state = [...(time === 'event' ? [waiting] : []), ...(open ? [open] : [])];
    return [heading, keys, order, ...matchFacts(node, needed, spelling), ...state];
  }
  const calls = callsNeeded(node, needed).map((call) => callText(call, node, spelling));
  const held =
    time && !lastingStateInOrder(node)
      ? `state: each row, until the ${clock} has left it out of every frame`
      : time === 'event' && waiting;
  return [`Over ${frameText(node)}`, keys, order, `computes: ${calls.join(', ')}`, ...(held ? [held] : [])];
}

function variableText({ name, least, most, greedy }: MatchVariable): string {
  if (most === 1) return least ? name : `${name}?`;
  if (least === most) return `${name}{${least}}`;
  const counts = most === Infinity ? (['*', '+'][least] ?? `{${least},}`) : `{${least},${most}}`;
  return name + counts + (greedy ? '' : '?');
}

function matchFacts(node: Match, needed: ReadonlySet<number>, { input, measureText }: Spelling): string[] {
  const { variables, partitionBy, skip, target = 0 } = node;
  const readText = (read: MatchRead): string => {
    if (read.kind === 'time' || read.kind === 'clock')
      return read.kind === 'time' ? 'MATCH_ROWTIME()' : 'MATCH_PROCTIME()';
    const prefix = read.variable === null ? '' : `${variables[read.variable]?.name}.`;
    const columns = input.columns.map((column) => ({ ...column, name: prefix + column.name }));
    if (read.kind === 'aggregate') return measureText(read.measure, { columns }).replace('(*)', `(${prefix}*)`);
    const { name = '' } = columns[read.column] ?? {};
    if (read.offset) return `${read.from.toUpperCase()}(${name}, ${read.offset})`;
    return read.from === 'first' ? `FIRST(${name})` : name;
  };
  const reads = node.reads.map(readText);
  const measures = node.measures.flatMap((value, index) =>
    needed.has(partitionBy.length + index) ? [describeScalar(value, reads)] : [],
  );
  const resumption = { past: 'past its last row', next: 'at the row after its first' }[skip as string];
  return [
    ...variables.flatMap(({ name, condition }) =>
      condition ? [`${name} is: ${describeScalar(condition, reads)}`] : [],
    ),
    `computes: ${measures.join(', ') || 'nothing'}`,
    `after a match: goes on ${resumption ?? `at the ${skip} row of ${variables[target]?.name}`}`,
  ];
}

function callText(call: OverCall, { measures }: Over, { input, measureText }: Spelling): string {
  switch (call.kind) {
    case 'aggregate':
      return describeScalar(
        call.value,
        measures.map(({ measure }) => measureText(measure, input)),
      );
    case 'shift':
      return `${call.distance > 0 ? 'LEAD' : 'LAG'}(${input.columns[call.value]?.name}, ${Math.abs(call.distance)})`;
    default:
      return `${call.kind}(${call.kind === 'NTILE' ? call.tiles : ''})`;
  }
}

function frameText({ frame: { unit, lower, upper }, orderBy: [key] }: Over): string {
  if (!key && unit === 'range') return 'the whole partition';
  const lengthText = (length: number): string => {
    if (length === Infinity) return 'UNBOUNDED';
    if (unit === 'rows' || !key) return String(length);
    const { type } = key.value;
    if (isNumber(type)) return String(length / 10 ** scaleOf(type));
    return describeDuration(type.kind === 'DATE' ? length * 24 * HOUR : length / ticksOf(type));
  };
  const [from, to] = [lower, upper].map((distance) =>
    distance ? `${lengthText(Math.abs(distance))} ${distance < 0 ? 'PRECEDING' : 'FOLLOWING'}` : 'CURRENT ROW',
  );
  return `${unit.toUpperCase()} from ${from} to ${to}`;
}

/** What the step keeps that no watermark clears. */
export function lastingStateInOrder(
  node: Over | Match,
): { readonly what: string; readonly grows: boolean } | undefined {
  const isKeyed = node.partitionBy.length > 0;
  const perKey = isKeyed ? ' for each key' : '';
  if (node.kind === 'match') {
    const grows = isKeyed || node.variables.some(({ most }) => most === Infinity);
    return node.within ? undefined : { what: `the rows of unfinished matches${perKey}`, grows };
  }
  const { time, frame, measures, calls } = node;
  if (!time) return { what: 'every row', grows: true };
  if (frame.lower !== -Infinity)
    return frame.unit === 'rows' ? { what: `at most ${1 - frame.lower} rows${perKey}`, grows: isKeyed } : undefined;
  const keepsValues = measures.some(
    ({ measure }) =>
      measure.kind !== 'grouping' && (measure.distinct || /^(listagg|collect|array)$/.test(measure.kind)),
  );
  const lag = calls.some(({ kind }) => kind === 'shift') ? ' and the rows that LAG reads' : '';
  return { what: `one group${lag}${perKey}${keepsValues ? ', with its values' : ''}`, grows: isKeyed || keepsValues };
}
