import type { Alias, Expression, FromItem, FunctionTable, Join, TableSource } from '../syntax/tree/index.js';
import { callOf, functionOf } from './calls.js';
import { expressionOf, listOf } from './expressions.js';
import { columnOf, identifierOf, tableOf, wordOf } from './leaves.js';
import { selectOf, valuesOf } from './queries.js';
import { refuse, type Source, type TheirNode } from './source.js';

/** The format has a flat list of tables, each with the join that adds it. */
export function fromOf(item: FromItem, source: Source): TheirNode[] {
  if (item.kind !== 'join') return [sourceOf(item, source)];
  const tables = fromOf(item.left, source);
  if (item.right.kind === 'join') return refuse('a nested join', item.right);
  tables.push({ ...sourceOf(item.right, source), ...joinOf(item, source) });
  return tables;
}

function joinOf({ type, left, right, on, using }: Join, source: Source): TheirNode {
  if (type === 'comma') return {};
  const join = source.wordsOf({ start: left.end, end: right.start }).toUpperCase();
  return using ? { join, using: using.map(wordOf) } : { join, on: on ? expressionOf(on, source) : null };
}

function sourceOf(table: TableSource, source: Source): TheirNode {
  const asOf = table.asOf && { keyword: 'as', of: expressionOf(table.asOf, source) };
  return {
    ...(source.keyAt(table.start) === 'LATERAL' && { prefix: 'lateral' }),
    ...bodyOf(table, source),
    ...(asOf && { temporal_table: { keyword: 'for system_time', expr: asOf } }),
    as: table.alias ? aliasOf(table.alias) : null,
  };
}

function bodyOf(table: TableSource, source: Source): TheirNode {
  switch (table.kind) {
    case 'namedTable':
      return tableOf(table.name);
    case 'derivedTable': {
      const { inner } = table.query;
      const body = inner.kind === 'values' ? valuesOf(inner, source) : { ast: selectOf(inner, source) };
      return { expr: { ...body, parentheses: true } };
    }
    case 'functionTable': {
      const call = (): TheirNode => callOf(table.call, source);
      const expr = tumbleOf(table, source) ?? (table.wrapped ? functionOf('TABLE', [call()]) : call());
      return { expr, ...(table.ordinality && { suffix: 'with ordinality' }) };
    }
    case 'parenthesizedJoin':
      return refuse('a join in parentheses', table);
    case 'matchRecognize':
    case 'reshaped':
      return refuse(source.keyAt(table.input.end) ?? '', { start: table.input.end, end: table.end });
  }
}

function aliasOf({ name, columns }: Alias): TheirNode | string {
  if (!columns) return identifierOf(name);
  const args = listOf(columns.map((column) => columnOf([identifierOf(column)])));
  return { type: 'function', name: { name: [wordOf(name)] }, args };
}

/** The one window TVF that has a node of its own. The others are calls inside a call of TABLE. */
function tumbleOf({ call, wrapped }: FunctionTable, source: Source): TheirNode | undefined {
  const [data, time, size, offset, extra] = call.args;
  if (call.key !== 'TUMBLE' || !wrapped || extra) return undefined;
  if (data?.kind !== 'tableArgument' || data.query.kind !== 'tableQuery' || data.end !== data.query.end)
    return undefined;
  const [column, second] = time?.kind === 'descriptor' ? time.columns : [];
  if (!column || second || size?.kind !== 'interval' || (offset && offset.kind !== 'interval')) return undefined;
  const argument = (node: Expression): TheirNode => ({ name: null, symbol: null, expr: expressionOf(node, source) });
  return {
    type: 'tumble',
    data: { name: null, symbol: null, expr: tableOf(data.query.name) },
    timecol: argument(column),
    size: argument(size),
    ...(offset && { offset: argument(offset) }),
  };
}
