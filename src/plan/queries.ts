import { typesOf } from '../analysis/signatures/signature.js';
import { unitedColumnType } from '../analysis/types/clauses.js';
import { withNullable } from '../analysis/types/families.js';
import type { Identifier, Name, Query, SetOperation, With } from '../syntax/tree/index.js';
import { distinctRows } from './aggregation.js';
import { columnAt, inputAt, project, rename, signatureOf } from './columns.js';
import { unsupported, type Planning } from './context.js';
import { atPlace, castTo } from './expressions/index.js';
import type { PlanColumn, PlanNode } from './nodes.js';
import { planSelect } from './select.js';
import { ROWTIME } from './tables.js';
import { isSameWindow } from './windows.js';

export function planQuery(query: Query, planning: Planning): PlanNode {
  switch (query.kind) {
    case 'select':
      return planSelect(query, planning);
    case 'parenthesizedQuery':
      return planQuery(query.inner, planning);
    case 'tableQuery':
      return planTableName(query.name, planning);
    case 'with':
      return planWith(query, planning);
    case 'setOperation':
      return planUnion(query, planning);
    case 'ordered':
      return unsupported(
        { start: query.body.end, end: query.end },
        'ORDER BY and LIMIT need the whole result, and a pipeline gives each window as it closes',
        {
          fix: 'for the first rows of each window, filter on ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY …)',
        },
      );
    case 'values':
      return unsupported(query, 'a pipeline takes its rows from tables, not from VALUES', {
        fix: 'declare a table, and push these rows into it',
      });
  }
}

export function planTableName(name: Name, planning: Planning): PlanNode {
  const target = planning.analysis.tables.get(name);
  return (target && 'query' in target ? planning.commonTables.get(target) : undefined) ?? planning.table(name);
}

/** Applies a column list such as the one in `AS t (a, b)`. */
export function withColumnNames(node: PlanNode, names: readonly Identifier[] | undefined): PlanNode {
  if (!names?.length) return node;
  return rename(
    withoutRowtime(node, names.length),
    names.map(({ name }) => name),
  );
}

/** A table's rows carry a `$rowtime` that it does not declare, and that has no place where columns go by position. */
export function withoutRowtime(node: PlanNode, width: number | undefined): PlanNode {
  if (width !== node.columns.length - 1) return node;
  const items = node.columns.map(({ name }, index) => ({ name, value: inputAt(node, index) }));
  return project(
    node,
    items.filter(({ name }) => name !== ROWTIME),
  );
}

function planWith({ definitions, body }: With, planning: Planning): PlanNode {
  for (const table of definitions)
    planning.commonTables.set(table, withColumnNames(planQuery(table.query, planning), table.columns));
  return planQuery(body, planning);
}

function planUnion(query: SetOperation, planning: Planning): PlanNode {
  if (query.operator !== 'UNION') {
    unsupported(query, `${query.operator} keeps its state for ever, and can take rows back`, {
      fix: 'join the two windows with EXISTS or NOT EXISTS',
    });
  }
  const width = planning.analysis.results.get(query)?.columns.length;
  const branches = query.operands.map((operand) => withoutRowtime(planQuery(operand, planning), width));
  const [first] = branches as [PlanNode];
  const columns = first.columns.map((_, index) =>
    unionColumn(
      branches.map((branch) => columnAt(branch, index)),
      query,
    ),
  );
  const inputs = branches.map((branch, position) => {
    if (
      branch.columns.every(
        ({ type }, index) =>
          signatureOf(withNullable(type)) === signatureOf(withNullable(columnAt({ columns }, index).type)),
      )
    )
      return branch;
    return project(
      branch,
      columns.map(({ name, type }, index) => ({
        name,
        value: atPlace(query.operands[position] ?? query, () =>
          castTo(inputAt(branch, index), type, planning.timeZone),
        ),
      })),
    );
  });
  const union: PlanNode = { kind: 'union', inputs, columns };
  return query.all ? union : distinctRows(union, query);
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
