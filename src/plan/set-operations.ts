import { typesOf } from '../analysis/signatures/signature.js';
import { unitedColumnType } from '../analysis/types/clauses.js';
import { BIGINT, withNullable } from '../analysis/types/families.js';
import type { SetOperation } from '../syntax/tree/index.js';
import { distinctRows } from './aggregation.js';
import { untimed } from './changes.js';
import { columnAt, inputAt, project, signatureOf } from './columns.js';
import type { Planning } from './context.js';
import { atPlace, callOf, castTo, literalOf, type Scalar } from './expressions/index.js';
import { requireKeyType } from './from.js';
import { groupedOf, plainGroupingOf } from './grouped.js';
import { regularJoinOf } from './joins.js';
import type { Grouped, PlanColumn, PlanNode } from './nodes.js';
import { planQuery, withoutRowtime } from './queries.js';
import { requireComputable } from './row-layout.js';
import { isSameWindow } from './windows.js';

export function planSetOperation(query: SetOperation, planning: Planning): PlanNode {
  const width = planning.analysis.results.get(query)?.columns.length;
  const branches = query.operands.map((operand) => withoutRowtime(planQuery(operand, planning), width));
  const [first] = branches as [PlanNode];
  const columns = first.columns.map((_, index) =>
    unionColumn(
      branches.map((branch) => columnAt(branch, index)),
      query,
    ),
  );
  const inputs = branches.map((branch, position) =>
    atPlace(query.operands[position] ?? query, () => withTypes(branch, columns, planning)),
  );
  if (query.operator === 'UNION') {
    const union: PlanNode = { kind: 'union', inputs, columns };
    return query.all ? union : distinctRows(union, query, planning);
  }
  for (const column of columns) {
    requireComputable(column, query);
    requireKeyType(column.type, query);
  }
  if (query.all) return inputs.reduce((left, right) => planByCounts(left, right, columns, query, planning));
  const joined = inputs.reduce((left, right) => {
    const keys = columns.map((_, index) => ({
      left: inputAt(left, index),
      right: inputAt(right, index),
      nullsMatch: true,
    }));
    const type = query.operator === 'INTERSECT' ? 'semi' : 'anti';
    return regularJoinOf({ type, left, right }, { keys, conditions: [] }, planning);
  });
  return distinctRows(joined, query, planning);
}

function unionColumn(columns: readonly PlanColumn[], query: SetOperation): PlanColumn {
  const { name, time, bound } = columnAt({ columns }, 0);
  const type = atPlace(query, () => unitedColumnType(name, typesOf(columns)));
  const isBound = columns.every(
    (column) => bound && column.bound?.role === bound.role && isSameWindow(column.bound.window, bound.window),
  );
  return {
    name,
    type,
    time: columns.every((column) => column.time === time && column.type.kind === type.kind) ? time : undefined,
    bound: isBound ? bound : undefined,
    problem: columns.find(({ problem }) => problem)?.problem,
  };
}

function withTypes(branch: PlanNode, columns: readonly PlanColumn[], { timeZone }: Planning): PlanNode {
  const fits = ({ type }: PlanColumn, index: number): boolean =>
    signatureOf(withNullable(type)) === signatureOf(withNullable(columnAt({ columns }, index).type));
  if (branch.columns.every(fits)) return branch;
  return project(
    branch,
    columns.map(({ name, type }, index) => ({ name, value: castTo(inputAt(branch, index), type, timeZone) })),
  );
}

/** INTERSECT ALL and EXCEPT ALL count each row on both sides, and repeat it as often as the two counts say. */
function planByCounts(
  left: PlanNode,
  right: PlanNode,
  united: readonly PlanColumn[],
  { operator }: SetOperation,
  planning: Planning,
): PlanNode {
  const width = united.length;
  const columnsOf = (node: PlanNode): { name: string; value: Scalar }[] =>
    united.map(({ name }, index) => ({ name, value: inputAt(node, index) }));
  const inputs = [left, right].map((side, position) =>
    project(side, [
      ...columnsOf(side),
      ...[0, 1].map((own) => ({ name: 'count', value: literalOf(Number(own === position), BIGINT) })),
    ]),
  );
  const counted = { name: 'count', type: BIGINT };
  const union: PlanNode = { kind: 'union', inputs, columns: [...united.map(untimed), counted, counted] };
  const measures: Grouped['measures'] = [0, 1].map((side) => ({
    measure: { kind: 'sum', args: [inputAt(union, width + side)], distinct: false, type: BIGINT },
    column: counted,
  }));
  const counts = [0, 1].map((index): Scalar => ({ kind: 'input', index, type: BIGINT }));
  const values = [callOf(operator === 'INTERSECT' ? 'LEAST' : '-', counts, planning.timeZone)];
  const grouping = plainGroupingOf(union, [columnsOf(union).map(({ value }) => value)]);
  const input = groupedOf(grouping, { measures, values }, planning);
  const repeated: PlanNode = { kind: 'repeat', input, count: inputAt(input, width), columns: input.columns };
  return project(repeated, columnsOf(repeated));
}
