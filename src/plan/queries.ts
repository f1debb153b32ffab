import { commonType } from '../analysis/types/common-type.js';
import { describeType } from '../analysis/types/describe-type.js';
import type { Identifier, Name, Query, SetOperation, With } from '../syntax/tree/index.js';
import { distinctRows } from './aggregation.js';
import { columnAt, inputAt, nullable, project, rename, signatureOf } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import { atPlace, castTo } from './expressions/index.js';
import type { PlanColumn, PlanNode } from './nodes.js';
import { planSelect } from './select.js';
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
  const common = name.parts.length === 1 ? planning.commonTables.get(name.parts[0].name) : undefined;
  return common ?? planning.table(name);
}

/** Applies a column list such as the one in `AS t (a, b)`. */
export function withColumnNames(node: PlanNode, names: readonly Identifier[] | undefined): PlanNode {
  const [first] = names ?? [];
  if (!names || !first) return node;
  if (names.length !== node.columns.length)
    invalid(first, `this list has ${names.length} names for ${node.columns.length} columns`);
  return rename(
    node,
    names.map(({ name }) => name),
  );
}

function planWith({ definitions, body }: With, planning: Planning): PlanNode {
  const commonTables = new Map(planning.commonTables);
  const inner = { ...planning, commonTables };
  for (const { name, columns, query } of definitions)
    commonTables.set(name.name, withColumnNames(planQuery(query, inner), columns));
  return planQuery(body, inner);
}

function planUnion(query: SetOperation, planning: Planning): PlanNode {
  if (query.operator !== 'UNION') {
    unsupported(query, `${query.operator} keeps its state for ever, and can take rows back`, {
      fix: 'join the two windows with EXISTS or NOT EXISTS',
    });
  }
  const branches = query.operands.map((operand) => planQuery(operand, planning));
  const [first] = branches as [PlanNode];
  const uneven = query.operands.find((_, index) => branches[index]?.columns.length !== first.columns.length);
  if (uneven) invalid(uneven, `each branch of this UNION must have ${first.columns.length} columns`);

  const columns = first.columns.map((_, index) =>
    unionColumn(
      branches.map((branch) => columnAt(branch, index)),
      query,
    ),
  );
  const inputs = branches.map((branch, position) => {
    if (
      branch.columns.every(
        ({ type }, index) => signatureOf(nullable(type)) === signatureOf(nullable(columnAt({ columns }, index).type)),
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
  const type = commonType(columns.map((column) => column.type));
  if (!type)
    invalid(
      query,
      `the branches give ${name} the types ${columns.map((column) => describeType(column.type)).join(' and ')}`,
    );
  const isBound = columns.every(
    (column) => bound && column.bound?.role === bound.role && isSameWindow(column.bound.window, bound.window),
  );
  return {
    name,
    type: nullable(
      type,
      columns.some((column) => column.type.nullable),
    ),
    time: columns.every((column) => column.time === time && column.type.kind === type.kind) ? time : undefined,
    bound: isBound ? bound : undefined,
    problem: columns.find(({ problem }) => problem)?.problem,
  };
}
