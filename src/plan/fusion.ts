import type { Span } from '../source/span.js';
import { inputsReadBy, originOf, rebuiltOver } from './columns.js';
import { invalid, unsupported } from './context.js';
import type { Scalar } from './expressions/index.js';
import type { Aggregate, Assign, Filter, PlanNode, Sessions } from './nodes.js';

/**
 * Lets an aggregate cut its own windows, where nothing between it and the TVF looks at the bounds. A row then costs
 * one update whatever the overlap, and a session keeps accumulators and not rows. Flink merges the two in the same cases.
 */
export function cutWindowsInAggregate(aggregate: Aggregate, place: Span): Aggregate {
  const { input, window, sets } = aggregate;
  if (window.kind === 'SESSION' && sets.length > 1)
    unsupported(place, 'grouping sets over a SESSION are not run', {
      detail:
        'Flink would emit updates. It forms the sessions before or after it rolls the keys up, as its planner chooses.',
      fix: 'write one SELECT for each set, under UNION ALL',
    });
  const { node: source } = originOf(input, aggregate.end);
  const filters =
    source.kind === 'assign' || source.kind === 'sessions' ? filtersBetween(aggregate, source) : undefined;
  if (source.kind === 'assign' && window.kind === 'HOP' && window.form === 'tvf' && window.size % window.step !== 0)
    requireBatch(source, place);
  if (!filters || (source.kind !== 'assign' && source.kind !== 'sessions')) return aggregate;
  if (source.kind === 'sessions' && !groupsBySessionKeys(aggregate, source, filters)) return aggregate;
  const { columns, time } = source;
  const deferred: Assign = { kind: 'assign', input: source.input, window, time, columns, deferred: true };
  return {
    ...aggregate,
    input: rebuiltOver(input, source, deferred),
    cuts: true,
    filtersFirst: source.kind === 'sessions' && filters.length > 0,
  };
}

/** In batch mode no column is a time attribute. */
function requireBatch({ input, time }: Assign, place: Span): void {
  if (time.kind !== 'input' || !input.columns[time.index]?.time) return;
  invalid(place, 'Flink refuses a streaming HOP aggregate whose size is not a multiple of its slide', {
    fix: 'choose another slide, or write it as a group window',
  });
}

/** The filters on the way down to the TVF, or undefined if something on the way computes with a bound. */
function filtersBetween(aggregate: Aggregate, source: Assign | Sessions): Filter[] | undefined {
  const readsBound = (scalar: Scalar, input: PlanNode): boolean =>
    inputsReadBy(scalar).some((index) => input.columns[index]?.bound?.window === source.window);
  const accumulated = aggregate.measures.flatMap((measure) =>
    measure.kind === 'grouping' ? [] : [...measure.args, ...(measure.filter ? [measure.filter] : [])],
  );
  if ([...aggregate.keys, ...accumulated].some((scalar) => readsBound(scalar, aggregate.input))) return undefined;
  const filters: Filter[] = [];
  for (let node = aggregate.input; node.kind === 'filter' || node.kind === 'project'; node = node.input) {
    const { input } = node;
    const computed = node.kind === 'filter' ? node.conditions : node.expressions.filter(({ kind }) => kind !== 'input');
    if (computed.some((scalar) => readsBound(scalar, input))) return undefined;
    if (node.kind === 'filter') filters.push(node);
  }
  return filters;
}

/** With other keys, or with a key that a filter fixes, Flink forms the sessions first and filters and groups afterwards. */
function groupsBySessionKeys({ input, keys }: Aggregate, sessions: Sessions, filters: readonly Filter[]): boolean {
  const partitionColumn = (node: PlanNode, index: number): number | undefined => {
    const origin = originOf(node, index);
    return origin.node === sessions && sessions.partitionBy.includes(origin.index) ? origin.index : undefined;
  };
  const grouped = keys.map((key) => (key.kind === 'input' ? partitionColumn(input, key.index) : undefined));
  const isPinned = filters.some((filter) =>
    filter.pinned.some((index) => partitionColumn(filter.input, index) !== undefined),
  );
  return !isPinned && !grouped.includes(undefined) && new Set(grouped).size === new Set(sessions.partitionBy).size;
}
