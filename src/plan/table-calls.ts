import { STRING, withNullable } from '../analysis/types/families.js';
import type { Field, SqlType } from '../analysis/types/sql-type.js';
import type { Expression, FromItem, FunctionTable, Join } from '../syntax/tree/index.js';
import { conjunctsOf, ownExpressions, present, walk, withoutParentheses } from '../syntax/walk.js';
import { invalid, unsupported, type Planning } from './context.js';
import { requireKnown, type Scalar } from './expressions/index.js';
import { filterRows } from './filters.js';
import type { Rows } from './from.js';
import type { Unnest } from './nodes.js';
import { RowLayout } from './row-layout.js';

/** A call in FROM of a function that CREATE FUNCTION declared. */
export function isSuppliedTable(item: FromItem, { analysis }: Planning): item is FunctionTable & { supplied?: true } {
  return item.kind === 'functionTable' && analysis.declaredCalls.has(item.call);
}

/** Gives each left row once for each row that the function returns for it. */
export function planTableCall({ node: input, layout }: Rows, source: FunctionTable, join?: Join): Rows {
  const { planning } = layout;
  const { call, alias } = source;
  const on = join?.on && withoutParentheses(join.on);
  const conjuncts = !on || (on.kind === 'literal' && on.value === 'TRUE') ? [] : conjunctsOf(on);
  const outer = join?.type === 'left';
  if (join?.type === 'right' || join?.type === 'full' || (outer && conjuncts.length))
    invalid(source, 'a table function takes an inner join, or a LEFT JOIN … ON TRUE');
  if (join?.using || join?.natural || source.ordinality || source.asOf)
    unsupported(source, 'a table function is run with no USING, NATURAL, WITH ORDINALITY or FOR SYSTEM_TIME');
  const name = planning.analysis.declaredCalls.get(call) ?? '';
  const fields = fieldsOf(source, name, planning);
  const collection: Scalar = {
    kind: 'supplied',
    name,
    args: call.args.map((argument) => layout.value(argument)),
    timeZone: planning.timeZone,
    rows: alias?.columns ? 'by position' : 'by name',
    type: { kind: 'ARRAY', element: { kind: 'ROW', fields, nullable: false }, nullable: false },
  };
  const columns = [...input.columns, ...fields];
  const node: Unnest = { kind: 'unnest', input, collection, ordinality: false, outer, columns };
  const joined = layout.beside(RowLayout.of({ columns: fields }, source, planning), node);
  return { node: filterRows({ node, environment: joined.environment() }, conjuncts), layout: joined };
}

/** CREATE FUNCTION states no columns. They are those of the alias, or else those that the query reads. */
function fieldsOf(source: FunctionTable, functionName: string, { analysis, selects, flink, warn }: Planning): Field[] {
  const columnNamedBy = (node: Expression): string | undefined => {
    const reference = node.kind === 'name' ? analysis.references.get(node) : undefined;
    return reference?.relation?.source === source ? reference.column.name : undefined;
  };
  const stated = new Map<string, SqlType>();
  for (const { node: select, joins } of selects.values()) {
    for (const expression of [...ownExpressions(select), ...present(joins.map(({ node }) => node.on))]) {
      walk(expression, (node) => {
        if (node.kind !== 'cast' || node.orNull) return;
        const column = columnNamedBy(withoutParentheses(node.operand));
        if (column !== undefined && !stated.has(column)) stated.set(column, requireKnown(node.type, flink));
      });
    }
  }
  const listed = source.alias?.columns?.map(({ name }) => name);
  const names = listed ?? [...new Set(present([...analysis.references.keys()].map(columnNamedBy)))];
  return names.map((name) => {
    const type = stated.get(name);
    if (!type)
      warn({
        span: source.call,
        message: `the column ${name} of ${functionName} is taken to be a STRING`,
        fix: `state its type where it is read: CAST(${name} AS INT)`,
      });
    return { name, type: withNullable(type ?? STRING) };
  });
}
