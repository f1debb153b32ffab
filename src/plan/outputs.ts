import { commonType } from '../analysis/types/common-type.js';
import { describeType } from '../analysis/types/describe-type.js';
import { isText } from '../analysis/types/families.js';
import {
  lastPart,
  type ColumnDefinition,
  type CreateTable,
  type DataType,
  type Insert,
  type Statement,
} from '../syntax/tree/index.js';
import { inputAt, nullable, project, rename } from './columns.js';
import { invalid, type Planning } from './context.js';
import { atPlace, castTo, literalOf, sqlTypeOf, type Scalar } from './expressions/index.js';
import type { PlanNode, PlanOutput } from './nodes.js';
import { planQuery } from './queries.js';
import { requireComputable } from './scope.js';
import { withSinkTypes } from './supplied-calls.js';

/** A SELECT's output is called `result`, and an INSERT's after its table. A name that is taken gets a number. */
export function planOutput(
  statement: Statement,
  sink: CreateTable | undefined,
  earlier: readonly PlanOutput[],
  planning: Planning,
): PlanOutput {
  if (statement.kind !== 'query' && statement.kind !== 'insert' && statement.kind !== 'createTable')
    throw new Error('not a query');
  const written = statement.query ?? invalid(statement, 'this statement has no query');
  const sinkTypes = statement.kind === 'insert' && sink ? typesWritten(statement, sink) : [];
  const query = planQuery(withSinkTypes(written, sinkTypes, planning), planning);
  for (const column of query.columns) requireComputable(column, statement);

  const wanted =
    statement.kind === 'query'
      ? 'result'
      : lastPart(statement.kind === 'insert' ? statement.target : statement.name).name;
  let name = wanted;
  for (let number = 2; earlier.some((output) => output.name === name); number++) name = `${wanted}_${number}`;
  return {
    name,
    node:
      statement.kind === 'insert'
        ? atPlace(statement.target, () => asRowsOfSink(query, statement, sink, planning))
        : query,
    query: statement.kind === 'createTable' ? (statement.query ?? statement) : statement,
  };
}

function storedColumns({ columns }: CreateTable): ColumnDefinition[] {
  return columns.filter(({ computed, metadata }) => !computed && !metadata?.virtual);
}

function typesWritten({ columns: listed }: Insert, sink: CreateTable): (DataType | undefined)[] {
  const stored = storedColumns(sink);
  const written = listed?.map((name) => stored.find((column) => column.name.name === lastPart(name).name)) ?? stored;
  return written.map((column) => column?.type);
}

/** An INSERT goes by position. The rows have the columns of its table, if that is declared. */
function asRowsOfSink(
  query: PlanNode,
  { target, columns: listed }: Insert,
  sink: CreateTable | undefined,
  { timeZone, flink }: Planning,
): PlanNode {
  const stored = sink && storedColumns(sink);
  const names = listed?.map((name) => lastPart(name).name) ?? stored?.map(({ name }) => name.name);
  if (names && names.length !== query.columns.length)
    invalid(target, `this INSERT gives ${query.columns.length} columns for ${names.length}`);
  if (!stored || !names) return names ? rename(query, names) : query;
  const unknown = listed?.find((name) => !stored.some((column) => column.name.name === lastPart(name).name));
  if (unknown) invalid(unknown, `${lastPart(target).name} has no column ${lastPart(unknown).name}`);

  const items = stored.map(({ name: { name }, type: declared }) => {
    const type = sqlTypeOf(declared ?? invalid(target, `the column ${name} has no type`), flink);
    const isRequired = !type.nullable || sink.primaryKey.includes(name);
    if (!names.includes(name)) {
      if (isRequired) invalid(target, `this INSERT gives no value for ${name}, which is NOT NULL`);
      return { name, value: literalOf(null, type) };
    }
    const value = inputAt(query, names.indexOf(name));
    const common = commonType([value.type, type]);
    if (!common || isText(value.type) !== isText(type)) {
      if (value.type.kind !== 'NULL')
        invalid(
          target,
          `a ${describeType(value.type)} cannot be written to ${name}, which is a ${describeType(type)}`,
          { fix: 'add a CAST' },
        );
    }
    // By default Flink neither trims nor pads a string that it writes.
    const written = isText(value.type) ? value : castTo(value, nullable(type, value.type.nullable), timeZone);
    return { name, value: isRequired ? required(written, name) : written };
  });
  return project(query, items);
}

function required(value: Scalar, column: string): Scalar {
  return value.type.nullable ? { kind: 'required', args: [value], column, type: nullable(value.type, false) } : value;
}
