import { commonType } from '../../analysis/types/common-type.js';
import { describeType } from '../../analysis/types/describe-type.js';
import { isText, withNullable } from '../../analysis/types/families.js';
import type { Field, SqlType } from '../../analysis/types/sql-type.js';
import { updates } from '../../plan/changes.js';
import { columnAt, originOf } from '../../plan/columns.js';
import type { Scalar } from '../../plan/expressions/index.js';
import { fieldsRead } from '../../plan/graph.js';
import { lookedUpBy } from '../../plan/lookup-joins.js';
import type { LookupJoin, PlanNode } from '../../plan/nodes.js';
import { emitFromPublic, emitToPublic, publicInputType, publicOutputType, quoted } from '../expressions/index.js';
import { FunctionWriter, lazyRow, type Row } from '../function-writer.js';
import type { ModuleWriter } from '../module-writer.js';
import { pascalCase } from '../names.js';
import { writeInLine } from './in-line.js';
import { JoinCode } from './joins.js';
import { toKey } from './keys.js';
import { INSERT, objectOf, type Operator, type OperatorSite } from './operator.js';

export function lookupJoin(node: LookupJoin, site: OperatorSite): Operator {
  const { module } = site;
  const join = new JoinCode(node, site);
  const { name, matches, emit, keepsLeft } = join;
  const table = lookedUpBy(node).table.name;
  const supplied = module.names.claim(`supplied${pascalCase(table)}`);
  const find = module.names.claim(`find${pascalCase(table)}`);
  module.layout.push('LookupJoin');
  return {
    receive(row, writer, position, kind) {
      const { values, keys, stored } = join.prepare(row, writer, position);
      keys.forEach((key, index) => writer.line(`${name}.key[${index}] = ${key};`));
      if (position) return writer.line(`${name}.addRight(${kind}, ${stored});`);
      writer.line(`${name}.addLeft(${kind}, ${stored}, ${find}(${values.join(', ')}));`);
    },
    declare() {
      const same = updates(node.right) && module.names.claim('isSameRight');
      const options = objectOf({
        parts: String(node.keys.length),
        keepsLeft: keepsLeft && 'true',
        matches,
        same,
        emit,
      });
      return [
        `const ${name} = new ${module.runtime('LookupJoin')}${module.ts(`<${join.left.type}, ${join.right.type}>`)}(job, ${options});`,
        `const ${supplied} = ${module.runtime('lookupFunctionOf')}(functions, ${quoted(table)});`,
        writeFinding(node, join, supplied, module).render(find, `${join.right.type}[] | undefined`),
        ...join.declare({ left: false, right: keepsLeft }),
        ...(same ? [join.right.sameFunction(same, module)] : []),
      ];
    },
  };
}

/** The function that asks the caller's own for a key's rows, and takes them through the steps above the table. */
function writeFinding(node: LookupJoin, join: JoinCode, supplied: string, module: ModuleWriter): FunctionWriter {
  const writer = new FunctionWriter(module);
  const scan = lookedUpBy(node);
  const { name: table, fields } = scan.table;
  const keys = node.keys.map(({ left, right }) => ({
    code: writer.parameter('key', writer.typeOf(left.type)),
    type: withNullable(left.type, false),
    isNullable: left.type.nullable,
    field: fieldOf(right, node),
    right,
  }));
  writer.line(`if (${supplied} === undefined) return undefined;`);
  for (const { code } of keys.filter(({ isNullable }) => isNullable)) writer.line(`if (${code} === null) return [];`);

  const asked = keys.filter(({ field }, index) => field && keys.findIndex((key) => key.field === field) === index);
  const keyFields = asked.map(({ field, type }): Field => ({ name: field?.name ?? '', type }));
  const keyType: SqlType = { kind: 'ROW', fields: keyFields, nullable: false };
  const read = fieldsRead(scan, module.graph);
  const rowType: SqlType = { kind: 'ROW', fields: read.map((index) => fields[index] as Field), nullable: false };
  const row = publicInputType(rowType, writer);
  const signature = `(key: ${publicOutputType(keyType, writer)}) => ${row} | ReadonlyArray<${row}> | null | undefined`;
  module.requireSupplied(table, signature, [], true);

  const parts = writer.declare('parts', `[${asked.map(({ code }) => code).join(', ')}]`, writer.typeOf(keyType));
  const result = `${supplied}(${emitToPublic(keyType, parts, module.timeZone, writer)})`;
  const returned = `${writer.runtime('acceptFoundRows')}(${result}, ${quoted(`${table}()`)})`;
  const listType: SqlType = { kind: 'ARRAY', element: rowType, nullable: false };
  const found = writer.declare('found', '[]', `${join.right.type}[]`);
  const each = writer.name('fields');
  const rows = emitFromPublic(listType, returned, `${table}()`, module.timeZone, writer);
  writer.block(
    (isRead) => `for (const ${isRead(each) ? each : `_${each}`} of ${rows})`,
    () => {
      const field = lazyRow((index) => writer.declare(fields[index]?.name ?? '', `${each}[${read.indexOf(index)}]`));
      const columns = lazyRow((index) =>
        writer.value(scan.expressions[index] as Scalar, field, columnAt(scan, index).name),
      );
      writeSteps(node.right, columns, writer, (right) => {
        // The function is trusted with the keys that it was asked for.
        const tests = keys
          .filter((key) => !asked.includes(key))
          .map(({ code, type, right: value }) => {
            const own = toKey(writer.value(value, right, 'join key'), value.type, writer);
            return `${own} === ${toKey(code, type, writer)}`;
          });
        const stored = join.right.store(right);
        writer.when(tests, () => writer.line(`${found}.push(${stored});`));
      });
    },
  );
  writer.line(`return ${found};`);
  return writer;
}

/** The stored field that a key of the right side is, if it is nothing more than that, or that widened. */
function fieldOf(key: Scalar, node: LookupJoin): Field | undefined {
  const column = key.kind === 'cast' && isWidening(key.args[0].type, key.type) ? key.args[0] : key;
  const origin = column.kind === 'input' ? originOf(node.right, column.index) : undefined;
  if (origin?.node.kind !== 'scan') return undefined;
  const value = origin.node.expressions[origin.index];
  return value?.kind === 'input' ? origin.node.table.fields[value.index] : undefined;
}

function isWidening(from: SqlType, to: SqlType): boolean {
  const common = isText(from) === isText(to) ? commonType([from, to]) : undefined;
  return common !== undefined && describeType(common) === describeType(to);
}

/** Writes the filters and projections between a table and `top`. */
function writeSteps(top: PlanNode, columns: Row, writer: FunctionWriter, writeInside: (row: Row) => void): void {
  if (top.kind !== 'filter' && top.kind !== 'project') return writeInside(columns);
  const site: OperatorSite = { module: writer.module, passOn: (_, row) => writeInside(row) };
  writeSteps(top.input, columns, writer, (row) => writeInLine(top, row, writer, site, INSERT));
}
