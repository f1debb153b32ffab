import { durationOf, isIntervalLiteral } from '../analysis/durations.js';
import { isBefore } from '../analysis/flink-versions.js';
import { inMilliseconds, isTimestamp, ticksOf } from '../analysis/types/families.js';
import type { MatchRecognize, SelectItem } from '../syntax/tree/index.js';
import { requireAppends } from './changes.js';
import { columnOf } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import { castTo } from './expressions/index.js';
import { planFrom, requireKeyType } from './from.js';
import { MatchReads } from './match-reads.js';
import type { PlanColumn, PlanNode, SortKey } from './nodes.js';
import type { Match } from './ordered-nodes.js';
import { skipOf, variablesOf } from './row-patterns.js';
import { sortKeyOf } from './sorting.js';

export function planMatch(source: MatchRecognize, planning: Planning): Match {
  const { node: input, layout } = planFrom(source.input, [], planning);
  requireAppends(input, 'MATCH_RECOGNIZE', source);
  if (source.allRows) invalid(source, 'Flink has no ALL ROWS PER MATCH', { fix: 'write ONE ROW PER MATCH' });
  if (source.running) invalid(source.running, 'Flink has no RUNNING in MEASURES', { fix: 'leave it out' });
  const keys = source.partitionBy.map((key) => {
    const value = layout.value(key);
    const column = columnOf(value, input) ?? invalid(key, "a pattern's PARTITION BY takes only columns");
    requireKeyType(value.type, key);
    return { value, column: { name: column.name, type: column.type } };
  });
  const written = source.orderBy.map((item) => sortKeyOf(item, layout.value(item.expression)));
  const variables = variablesOf(source, planning);
  const order = orderOf(source, written, input, planning);
  const reads = new MatchReads({ input, variables, ...order }, planning);

  const definitions = new Map<string, SelectItem>();
  for (const definition of source.definitions) {
    const { name = '' } = definition.alias ?? {};
    if (definitions.has(name)) invalid(definition, `${name} is defined twice`);
    if (!variables.some((variable) => variable.name === name))
      planning.warn({ span: definition, message: `${name} is not in the pattern, so its definition does nothing` });
    definitions.set(name, definition);
  }
  const measures = source.measures.map((item) => {
    const { name } = item.alias ?? invalid(item, 'a measure needs a name', { fix: 'add AS and a name' });
    const value = reads.measure(item.expression);
    const read = value.kind === 'input' ? reads.all[value.index]?.kind : undefined;
    const time = read === 'time' ? 'event' : read === 'clock' ? 'processing' : undefined;
    const column: PlanColumn = { name, type: value.type, time: planning.mode === 'batch' ? undefined : time };
    return { value, column };
  });
  if (!measures.length) unsupported(source, 'a pattern is run only with MEASURES');
  return {
    kind: 'match',
    input,
    partitionBy: keys.map(({ value }) => value),
    ...order,
    variables: variables.map((variable) => {
      const definition = definitions.get(variable.name);
      return { ...variable, condition: definition && reads.definition(definition.expression) };
    }),
    within: withinOf(source),
    ...skipOf(source, variables),
    reads: reads.all,
    measures: measures.map(({ value }) => value),
    columns: [...keys, ...measures].map(({ column }) => column),
  };
}

function orderOf(
  source: MatchRecognize,
  orderBy: readonly SortKey[],
  input: PlanNode,
  { mode, flink, timeZone, warn }: Planning,
): Pick<Match, 'orderBy' | 'time'> {
  const [first] = orderBy;
  const place = source.orderBy[0] ?? source;
  const attribute = first && columnOf(first.value, input)?.time;
  if (mode === 'streaming') {
    if (!attribute || first.descending)
      invalid(place, "a pattern's ORDER BY must start with a time attribute, upwards", {
        fix: 'start it with a column that has a WATERMARK, or is PROCTIME()',
      });
    return { orderBy, time: attribute };
  }
  if (!first || first.descending || !isTimestamp(first.value.type))
    unsupported(place, "in batch mode, a pattern's ORDER BY must start with a timestamp, upwards");
  if (attribute === 'processing') return { orderBy, time: attribute };
  if (isBefore(flink, '2.3'))
    warn({
      span: place,
      message: `in batch mode, Flink ${flink} may ignore a pattern's ORDER BY, and go by the clock`,
      detail: 'A pipeline sorts the rows, as Flink 2.3 does.',
    });
  const { type } = first.value;
  const finer = ticksOf(type) > 1 ? [{ ...first, value: castTo(first.value, inMilliseconds(type), timeZone) }] : [];
  return { orderBy: [...finer, ...orderBy], time: 'event' };
}

/** To Flink, a length of zero is no limit. */
function withinOf({ within }: MatchRecognize): number | undefined {
  if (!within) return undefined;
  const length = isIntervalLiteral(within) ? durationOf(within) : undefined;
  if (length === undefined || length < 0) invalid(within, 'WITHIN takes a literal interval of days to seconds');
  return length || undefined;
}
