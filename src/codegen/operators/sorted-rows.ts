import type { PlanNode, Ranked, SortKey, TimeSort, TopN } from '../../plan/nodes.js';
import type { OrderedNode } from '../../plan/ordered-nodes.js';
import { emitCompare } from '../expressions/index.js';
import { FunctionWriter, type Row } from '../function-writer.js';
import type { ModuleWriter } from '../module-writer.js';
import { StoredRows } from './stored-rows.js';

/** The rows that a ranking keeps. The extra fields are their sort keys. */
export function sortedRowsOf(
  node: TopN | Ranked | TimeSort,
  orderBy: readonly SortKey[],
  module: ModuleWriter,
): StoredRows {
  const passed = [...module.graph.neededOf(node)].filter((index) => index < node.input.columns.length);
  return rowsWithSortKeys('RankedRow', node.input, passed, orderBy, module);
}

export function rowsWithSortKeys(
  typeName: string,
  input: PlanNode,
  columns: Iterable<number>,
  orderBy: readonly SortKey[],
  module: ModuleWriter,
): StoredRows {
  const types = new FunctionWriter(module);
  const sortFields = orderBy.map(({ value }, index) => ({
    name: `sortKey${index + 1}`,
    type: types.typeOf(value.type),
  }));
  return new StoredRows(module, typeName, input, columns, sortFields);
}

export function sortKeysOf(orderBy: readonly SortKey[], row: Row, writer: FunctionWriter): string[] {
  return orderBy.map(({ value }) => writer.value(value, row, 'sort key'));
}

/** The time at which a step on a stream takes the row. */
export function timeOf({ time, orderBy: [first] }: OrderedNode, row: Row, writer: FunctionWriter): string {
  if (time === 'processing' || !first) return writer.now();
  const value = writer.value(first.value, row, 'time');
  if (first.value.type.nullable)
    writer.line(
      `if (${value} === null) throw new ${writer.runtime('RowError')}('the time that sorts the rows is NULL');`,
    );
  return value;
}

export function compareFunction(
  name: string,
  rows: StoredRows,
  orderBy: readonly SortKey[],
  module: ModuleWriter,
): string {
  const writer = new FunctionWriter(module);
  const [a, b] = [writer.parameter('a', rows.type), writer.parameter('b', rows.type)];
  const orders = orderBy.map((key, index) =>
    orderOf(key, `${a}.sortKey${index + 1}`, `${b}.sortKey${index + 1}`, writer),
  );
  writer.line(`return ${orders.join(' || ') || 0};`);
  return writer.render(name, 'number');
}

function orderOf(
  { value: { type }, descending, nullsFirst }: SortKey,
  a: string,
  b: string,
  writer: FunctionWriter,
): string {
  const order = descending ? emitCompare(type, b, a, writer) : emitCompare(type, a, b, writer);
  if (!type.nullable) return order;
  const [first, second] = nullsFirst ? [b, a] : [a, b];
  return `(${a} === null || ${b} === null ? Number(${first} === null) - Number(${second} === null) : ${order})`;
}
