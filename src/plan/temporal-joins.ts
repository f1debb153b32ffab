import type { Expression, TableSource } from '../syntax/tree/index.js';
import { findNode } from '../syntax/walk.js';
import { untimed, updates } from './changes.js';
import { columnAt, inputsReadBy } from './columns.js';
import { invalid, unsupported } from './context.js';
import type { Scalar } from './expressions/index.js';
import { joinedColumns, splitTerms, type JoinSides, type JoinTerm } from './joins.js';
import { lookupJoinOf } from './lookup-joins.js';
import type { PlanColumn, PlanNode, TemporalJoin } from './nodes.js';
import { isProctimeCall } from './tables.js';

/** A join whose right side has FOR SYSTEM_TIME AS OF: a lookup by processing time, or a temporal join by event time. */
export function joinAsOf(
  source: TableSource,
  sides: JoinSides,
  terms: readonly JoinTerm[],
  termsOfWhere: readonly JoinTerm[],
): PlanNode {
  const { type, left, right, layout } = sides;
  const { planning } = layout;
  const asOf = source.asOf as Expression;
  if (type !== 'inner' && type !== 'left') invalid(source, 'a join with FOR SYSTEM_TIME AS OF must be inner or left');
  const width = left.columns.length;
  const index = layout.indexOf(asOf);
  const time = isProctimeCall(asOf) ? 'processing' : layout.row.columns[index ?? -1]?.time;
  if (!findNode(asOf, ({ kind }) => kind === 'name') && !time) refuseTimeTravel(source);
  if (!time && planning.mode === 'batch')
    unsupported(asOf, 'in batch mode, FOR SYSTEM_TIME AS OF is run only with a PROCTIME() column');
  const columns = joinedColumns(sides, false).map((column, at): PlanColumn =>
    at < width ? column : { ...untimed(column), time: undefined },
  );
  const join = { type, left, right, columns };
  if (time === 'processing')
    return lookupJoinOf({ ...join, ...splitTerms([...terms, ...termsOfWhere], left, planning) }, source, planning);
  if (!time || index === undefined || index >= width)
    invalid(asOf, 'FOR SYSTEM_TIME AS OF takes a time attribute of the left side', {
      fix: 'name the column of its WATERMARK, or a PROCTIME() column',
    });

  const uniqueKeys = (planning.analysis.results.get(source)?.uniqueKeys ?? []).map((names) =>
    names.map((name) => right.columns.findIndex((column) => column.name === name)),
  );
  const rightTime = right.columns.findIndex((column) => column.time === 'event');
  if (rightTime < 0 || !uniqueKeys.length)
    invalid(source, `this table has no versions, since it has no ${rightTime < 0 ? 'event time' : 'primary key'}`, {
      fix: 'give it a PRIMARY KEY and a WATERMARK, or join a view that keeps the last row of each key',
    });
  if (columnAt(left, index).type.kind !== columnAt(right, rightTime).type.kind)
    invalid(asOf, 'the event times of a temporal join must both be TIMESTAMP, or both TIMESTAMP_LTZ');
  // Flink keeps versions by every equality of the ON and none of the WHERE, and finds a NULL key like any other.
  const { keys: equalities, conditions } = splitTerms(terms, left, planning);
  const keys = equalities.map((key) => ({ ...key, nullsMatch: true }));
  requireEquatedKey({ left, keys }, uniqueKeys, terms, source);
  requireUnfiltered(right, source);
  return { kind: 'temporalJoin', ...join, keys, conditions, leftTime: index, rightTime, ttl: planning.state.ttl };
}

export function refuseTimeTravel(source: TableSource): never {
  return unsupported(source, 'FOR SYSTEM_TIME AS OF is run only on the right of a join, with a time of the left side', {
    detail: "A table's past is kept by its catalog, and a pipeline has none.",
  });
}

/** Versions are kept by the join's keys, so those must tell one row of the table from another. */
function requireEquatedKey(
  { left, keys }: Pick<TemporalJoin, 'left' | 'keys'>,
  uniqueKeys: readonly (readonly number[])[],
  terms: readonly JoinTerm[],
  source: TableSource,
): void {
  const columnIn = (value: Scalar): number | undefined =>
    value.kind === 'cast' ? columnIn(value.args[0]) : value.kind === 'input' ? value.index : undefined;
  const isCoveredBy = (columns: readonly (number | undefined)[]): boolean =>
    uniqueKeys.some((key) => key.every((index) => columns.includes(index)));
  if (isCoveredBy(keys.map(({ right }) => columnIn(right)))) return;
  const equated = terms.flatMap((term) => term.equated?.flatMap(inputsReadBy) ?? []);
  if (isCoveredBy(equated.map((index) => index - left.columns.length)))
    unsupported(source, 'each column of the primary key must equal a value of the left side that has its type', {
      fix: 'CAST that value',
    });
  invalid(source, "a temporal join's ON must equate each column of the table's primary key");
}

function requireUnfiltered(node: PlanNode, source: TableSource): void {
  if (node.kind === 'project') return requireUnfiltered(node.input, source);
  if (node.kind === 'filter' && updates(node))
    unsupported(source, 'a filter on versions is not run: a version that fails it would leave the one before valid', {
      fix: "move the filter into the join's condition",
    });
}
