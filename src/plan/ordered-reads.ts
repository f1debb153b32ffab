import { inputsReadBy } from './columns.js';
import type { Scalar } from './expressions/index.js';
import type { Measure, MeasuredColumn } from './nodes.js';
import type { Match, OrderedNode, Over, OverCall } from './ordered-nodes.js';

/** The calls whose columns are among `needed`. */
export function callsNeeded({ calls, input }: Over, needed: ReadonlySet<number>): OverCall[] {
  return calls.filter((_, index) => needed.has(input.columns.length + index));
}

/** The measures that those calls read, by their positions. */
export function measuresNeeded(node: Over, needed: ReadonlySet<number>): Map<number, MeasuredColumn> {
  const read = callsNeeded(node, needed).flatMap((call) => (call.kind === 'aggregate' ? inputsReadBy(call.value) : []));
  return new Map([...node.measures.entries()].filter(([index]) => read.includes(index)));
}

function operandsOfMeasure(measure: Measure): Scalar[] {
  return measure.kind === 'grouping' ? [] : [...measure.args, ...(measure.filter ? [measure.filter] : [])];
}

/** The measures of a pattern whose columns are among `needed`. */
export function outputsNeeded({ measures, partitionBy }: Match, needed: ReadonlySet<number>): Scalar[] {
  return measures.filter((_, index) => needed.has(partitionBy.length + index));
}

function columnsOfMatch(node: Match, needed: ReadonlySet<number>): number[] {
  const scalars = [...outputsNeeded(node, needed), ...node.variables.flatMap(({ condition }) => condition ?? [])];
  const reads = scalars.flatMap(inputsReadBy).flatMap((index) => node.reads[index] ?? []);
  return [
    ...node.partitionBy.filter((_, index) => needed.has(index)).flatMap(inputsReadBy),
    ...reads
      .flatMap((read) => (read.kind === 'aggregate' ? operandsOfMeasure(read.measure) : []))
      .flatMap(inputsReadBy),
    ...reads.flatMap((read) => (read.kind === 'column' ? [read.column] : [])),
  ];
}

/** The input's columns that the step keeps with each row. */
export function columnsKept(node: OrderedNode, needed: ReadonlySet<number>): number[] {
  if (node.kind === 'match') return columnsOfMatch(node, needed);
  const passed = [...needed].filter((index) => index < node.input.columns.length);
  const measures = [...measuresNeeded(node, needed).values()];
  return [
    ...passed,
    ...measures.flatMap(({ measure }) => operandsOfMeasure(measure)).flatMap(inputsReadBy),
    ...callsNeeded(node, needed).flatMap((call) =>
      call.kind === 'shift' ? [call.value, call.fallback ?? call.value] : [],
    ),
  ];
}

export function columnsReadInOrder(node: OrderedNode, needed: ReadonlySet<number>): number[] {
  const isUnread = node.kind === 'over' && !callsNeeded(node, needed).length;
  const keys = isUnread ? [] : [...node.partitionBy, ...node.orderBy.map(({ value }) => value)];
  return [...columnsKept(node, needed), ...keys.flatMap(inputsReadBy)];
}
