import { unnestedFields } from '../analysis/types/clauses.js';
import { withNullable } from '../analysis/types/families.js';
import type { SqlType } from '../analysis/types/sql-type.js';
import { isWindowKind, readTvfArguments, type WindowKind } from '../analysis/windows.js';
import type { Span } from '../source/span.js';
import type {
  Call,
  DerivedTable,
  Expression,
  FromItem,
  FunctionTable,
  Join,
  TableSource,
} from '../syntax/tree/index.js';
import { queryWithoutParentheses } from '../syntax/walk.js';
import { rename } from './columns.js';
import { boundSelect, invalid, unsupported, type Planning } from './context.js';
import { planCorrelated } from './correlation.js';
import { atPlace } from './expressions/index.js';
import { planJoin } from './joins.js';
import { planMatch } from './match.js';
import type { PlanNode } from './nodes.js';
import { planQuery, planTableName, withColumnNames } from './queries.js';
import { RowLayout } from './row-layout.js';
import { isSuppliedTable, planTableCall } from './table-calls.js';
import { refuseTimeTravel } from './temporal-joins.js';
import { warnOfHint } from './unfollowed-options.js';
import { oneEmptyRow } from './values.js';
import { assignWindows } from './windows.js';

/** A stream of rows, and where the columns of a FROM clause stand in them. */
export interface Rows {
  readonly node: PlanNode;
  readonly layout: RowLayout;
}

/** An inner join may find its condition among `where`, the conjuncts of the WHERE above. They stay there too. */
export function planFrom(item: FromItem, where: readonly Expression[], planning: Planning): Rows {
  if (item.kind === 'parenthesizedJoin' && !item.alias) return planFrom(item.inner, where, planning);
  if (item.kind !== 'join') {
    if (item.asOf) refuseTimeTravel(item);
    return isSuppliedTable(item, planning) ? planTableCall(oneEmptyRow(planning), item) : planRows(item, planning);
  }
  const left = planFrom(item.left, where, planning);
  if (item.right.kind === 'functionTable' && item.right.call.key === 'UNNEST')
    return planUnnest(left, item, item.right);
  if (item.right.kind === 'derivedTable' && item.right.lateral) return planLateral(left, item, item.right, where);
  if (isSuppliedTable(item.right, planning)) return planTableCall(left, item.right, item);
  const right =
    item.right.kind !== 'join' && item.right.asOf
      ? planRows(item.right, planning)
      : planFrom(item.right, where, planning);
  return atPlace(item.on ?? item.right, () => planJoin(item, left, right, where));
}

function planRows(source: TableSource, planning: Planning): Rows {
  const node = withColumnNames(planSource(source, planning), source.alias?.columns);
  return { node, layout: RowLayout.of(node, source, planning) };
}

function planLateral(left: Rows, join: Join, source: DerivedTable, where: readonly Expression[]): Rows {
  const { planning } = left.layout;
  const { node, width, termsOver } = planCorrelated(source.query, left);
  const select = queryWithoutParentheses(source.query);
  if (
    node.columns.length > width &&
    select.kind === 'select' &&
    !select.groupBy &&
    boundSelect(select, planning).groupKeys
  )
    unsupported(source, 'a LATERAL aggregate with no GROUP BY is not run', {
      fix: 'select it as a subquery that stands for a value',
    });
  const names = node.columns.map(({ name }, index) =>
    index < width ? (source.alias?.columns?.[index]?.name ?? name) : '',
  );
  const named = rename(node, names);
  const right = { node: named, layout: RowLayout.of(named, source, planning) };
  return atPlace(join.on ?? source, () => planJoin(join, left, right, where, termsOver(named)));
}

function planSource(source: TableSource, planning: Planning): PlanNode {
  switch (source.kind) {
    case 'namedTable':
      warnOfHint(source, planning);
      return planTableName(source.name, planning);
    case 'derivedTable':
      return planQuery(source.query, planning);
    case 'functionTable':
      if (isWindowKind(source.call.key)) return planWindowTvf(source.call.key, source.call, planning);
      return unsupported(
        source.call.name,
        'of the built-in table functions, only the window TVFs and a joined UNNEST are run',
        { fix: 'declare your own with CREATE FUNCTION, and supply it' },
      );
    case 'parenthesizedJoin':
      return planFrom(source.inner, [], planning).node;
    case 'matchRecognize':
      return planMatch(source, planning);
    case 'reshaped':
      return unsupported(source, 'TABLESAMPLE, PIVOT and UNPIVOT are not run');
  }
}

function planWindowTvf(kind: WindowKind, call: Call, planning: Planning): PlanNode {
  const { input: query, timeColumn, partitionBy, intervals, offset } = readTvfArguments(kind, call);
  if (!query || !timeColumn) invalid(call, `${kind} takes a table and DESCRIPTOR(column) first`);
  const input = planQuery(query, planning);
  const layout = RowLayout.of(input, undefined, planning);
  const assign = assignWindows({ kind, form: 'tvf', span: call, time: timeColumn, intervals, offset }, input, layout);
  if (kind !== 'SESSION') return assign;
  const keys = partitionBy.map(
    (key) => layout.indexOf(key) ?? unsupported(key, 'PARTITION BY takes only columns of its table'),
  );
  for (const [position, key] of partitionBy.entries()) requireKeyType(input.columns[keys[position] ?? 0]?.type, key);
  return {
    kind: 'sessions',
    input,
    window: assign.window,
    time: assign.time,
    partitionBy: keys,
    columns: assign.columns,
  };
}

export function requireKeyType(type: SqlType | undefined, place: Span): void {
  if (type?.kind === 'MAP' || type?.kind === 'MULTISET')
    unsupported(place, `a ${type.kind} cannot be a key in a pipeline`);
  if (type?.kind === 'ARRAY') requireKeyType(type.element, place);
  if (type?.kind === 'ROW') for (const field of type.fields) requireKeyType(field.type, place);
}

function planUnnest({ node: input, layout }: Rows, join: Join, source: FunctionTable): Rows {
  const { call, alias, ordinality } = source;
  const [argument, other] = call.args;
  if (!argument || other) unsupported(call, 'UNNEST is run only with one ARRAY, MAP or MULTISET');
  const isTrue = !join.on || (join.on.kind === 'literal' && join.on.value === 'TRUE');
  if (!isTrue || join.type === 'right' || join.type === 'full')
    unsupported(join.right, 'UNNEST is run only in a CROSS JOIN, or a join ON TRUE');
  const collection = layout.value(argument);
  const outer = join.type === 'left';
  const elements = atPlace(argument, () => unnestedFields(collection.type, ordinality, alias?.name.name));
  const added = elements.map(({ name, type }, index) => ({
    name: alias?.columns?.[index]?.name ?? name,
    type: withNullable(type, outer || type.nullable),
  }));
  const node: PlanNode = {
    kind: 'unnest',
    input,
    collection,
    ordinality,
    outer,
    columns: [...input.columns, ...added],
  };
  return { node, layout: layout.beside(RowLayout.of({ columns: added }, source, layout.planning), node) };
}
