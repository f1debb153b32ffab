import type { SqlType } from '../analysis/types/sql-type.js';
import { isWindowKind, readTvfArguments, type WindowKind } from '../analysis/windows.js';
import type { Span } from '../source/span.js';
import {
  lastPart,
  type Call,
  type Expression,
  type FromItem,
  type FunctionTable,
  type Join,
  type TableSource,
} from '../syntax/tree/index.js';
import { BIGINT, nullable } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import { atPlace } from './expressions/index.js';
import { planJoin } from './joins.js';
import type { PlanColumn, PlanNode } from './nodes.js';
import { planQuery, planTableName, withColumnNames } from './queries.js';
import { Scope } from './scope.js';
import { warnOfHint } from './unfollowed-options.js';
import { assignWindows } from './windows.js';

/** A stream of rows, and the names by which a SELECT knows its columns. */
export interface Rows {
  readonly node: PlanNode;
  readonly scope: Scope;
}

/** An inner join may find its condition among `where`, the conjuncts of the WHERE above. They stay there too. */
export function planFrom(item: FromItem, where: readonly Expression[], planning: Planning): Rows {
  if (item.kind === 'parenthesizedJoin' && !item.alias) return planFrom(item.inner, where, planning);
  if (item.kind !== 'join') {
    const node = withColumnNames(planSource(item, planning), item.alias?.columns);
    const path = item.alias ? [item.alias.name] : item.kind === 'namedTable' ? item.name.parts : [];
    return {
      node,
      scope: Scope.of(
        node,
        path.map(({ name }) => name),
        planning,
      ),
    };
  }
  const left = planFrom(item.left, where, planning);
  if (item.right.kind === 'functionTable' && item.right.call.key === 'UNNEST')
    return planUnnest(left, item, item.right);
  const right = planFrom(item.right, where, planning);
  return atPlace(item.on ?? item.right, () => planJoin(item, left, right, where));
}

function planSource(source: TableSource, planning: Planning): PlanNode {
  if (source.asOf)
    unsupported(source, 'temporal and lookup joins are not run', {
      fix: 'look the value up in a function that you supply',
    });
  switch (source.kind) {
    case 'namedTable':
      warnOfHint(source, planning);
      return planTableName(source.name, planning);
    case 'derivedTable':
      return source.lateral ? unsupported(source, 'a LATERAL subquery is not run') : planQuery(source.query, planning);
    case 'functionTable':
      if (isWindowKind(source.call.key)) return planWindowTvf(source.call.key, source.call, planning);
      return unsupported(source.call.name, 'of the table functions, only the window TVFs and a joined UNNEST are run');
    case 'parenthesizedJoin':
      return planFrom(source.inner, [], planning).node;
    case 'matchRecognize':
      return unsupported(source, 'MATCH_RECOGNIZE is not run');
    case 'reshaped':
      return unsupported(source, 'TABLESAMPLE, PIVOT and UNPIVOT are not run');
  }
}

function planWindowTvf(kind: WindowKind, call: Call, planning: Planning): PlanNode {
  const { input: query, timeColumn, partitionBy, intervals, offset } = readTvfArguments(kind, call);
  if (!query || !timeColumn) invalid(call, `${kind} takes a table and DESCRIPTOR(column) first`);
  const input = planQuery(query, planning);
  const scope = Scope.of(input, query.kind === 'tableQuery' ? [lastPart(query.name).name] : [], planning);
  const assign = assignWindows({ kind, form: 'tvf', span: call, time: timeColumn, intervals, offset }, input, scope);
  if (kind !== 'SESSION') return assign;
  const keys = partitionBy.map(
    (key) => scope.indexOf(key) ?? invalid(key, 'PARTITION BY takes only columns of its table'),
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
  if (type?.kind === 'MAP' || type?.kind === 'MULTISET') invalid(place, `a ${type.kind} cannot be a key`);
  if (type?.kind === 'ARRAY') requireKeyType(type.element, place);
  if (type?.kind === 'ROW') for (const field of type.fields) requireKeyType(field.type, place);
}

function planUnnest({ node: input, scope }: Rows, join: Join, { call, alias, ordinality }: FunctionTable): Rows {
  const [argument, other] = call.args;
  if (!argument || other) invalid(call, 'UNNEST takes one ARRAY, MAP or MULTISET');
  const isTrue = !join.on || (join.on.kind === 'literal' && join.on.value === 'TRUE');
  if (!isTrue || join.type === 'right' || join.type === 'full')
    unsupported(join.right, 'UNNEST is run only in a CROSS JOIN, or a join ON TRUE');
  const collection = scope.type(argument);
  const outer = join.type === 'left';
  const elements = [
    ...elementColumns(collection.type, argument),
    ...(ordinality ? [{ name: 'ordinality', type: { ...BIGINT, kind: 'INT' } as SqlType }] : []),
  ];
  if (alias?.columns && alias.columns.length !== elements.length)
    invalid(alias, `this UNNEST gives ${elements.length} columns`);
  const added = elements.map(({ name, type }, index) => ({
    name: alias?.columns?.[index]?.name ?? name,
    type: nullable(type, outer || type.nullable),
  }));
  const node: PlanNode = {
    kind: 'unnest',
    input,
    collection,
    ordinality,
    outer,
    columns: [...input.columns, ...added],
  };
  const relation = { path: alias ? [alias.name.name] : [], first: input.columns.length, count: added.length, depth: 0 };
  return { node, scope: new Scope(node, [...scope.relations, relation], scope.planning, scope.merged) };
}

function elementColumns(type: SqlType, place: Expression): readonly PlanColumn[] {
  if (type.kind === 'MAP') {
    return [
      { name: 'KEY', type: type.key },
      { name: 'VALUE', type: type.value },
    ];
  }
  if (type.kind !== 'ARRAY' && type.kind !== 'MULTISET') invalid(place, 'UNNEST takes an ARRAY, a MAP or a MULTISET');
  const { element } = type;
  return element.kind === 'ROW' ? element.fields : [{ name: 'EXPR$0', type: element }];
}
