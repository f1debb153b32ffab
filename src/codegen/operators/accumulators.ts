import { isWide, withNullable } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { Accumulation } from '../../plan/nodes.js';
import {
  emitCompare,
  emitFromPublic,
  emitToPublic,
  publicInputType,
  publicOutputType,
  quoted,
} from '../expressions/index.js';
import type { FunctionWriter } from '../function-writer.js';
import { fromKey, keyType, toKey } from './keys.js';

export interface StateField {
  readonly name: string;
  readonly type: string;
  readonly initial: string;
}

/** The code of one aggregate over the fields of a group. */
export interface Accumulator {
  /** Whether a row with a NULL argument is added too. */
  readonly takesNulls?: boolean;
  fields(writer: FunctionWriter): StateField[];
  add(group: string, args: readonly string[], writer: FunctionWriter): void;
  merge(into: string, from: string, writer: FunctionWriter): void;
  result(group: string, writer: FunctionWriter): string;
}

/** Its result is the same whatever the order in which rows are added and groups merged. */
export function isOrderFree({ kind, type, distinct }: Accumulation): boolean {
  const isExact = type.kind !== 'FLOAT' && type.kind !== 'DOUBLE';
  return (
    kind === 'count' ||
    (isExact && (kind === 'sum' || kind === 'min' || kind === 'max' || (kind === 'collect' && !distinct)))
  );
}

/** `field` is the name of its field in a group. Any further field starts with that name. */
export function accumulatorOf(measure: Accumulation, field: string): Accumulator {
  const plain = plainAccumulator(measure, field);
  return measure.distinct ? distinctAccumulator(measure, field, plain) : plain;
}

export function plainAccumulator(measure: Accumulation, field: string): Accumulator {
  const { type } = measure;
  switch (measure.kind) {
    case 'count':
      return {
        fields: () => [{ name: field, type: 'number', initial: '0' }],
        add: (group, _, writer) => writer.line(`${group}.${field}++;`),
        merge: (into, from, writer) => writer.line(`${into}.${field} += ${from}.${field};`),
        result: (group) => `${group}.${field}`,
      };
    case 'sum':
      return sumAccumulator(type, field);
    case 'min':
    case 'max':
      return choosing(
        type,
        field,
        (kept, value, writer) => `if (${kept} === null || ${beats(value, kept, measure, writer)}) ${kept} = ${value};`,
      );
    case 'first':
      return choosing(type, field, (kept, value) => `${kept} ??= ${value};`);
    case 'last':
      return choosing(type, field, (kept, value) => `${kept} = ${value};`);
    case 'listagg':
      return choosing(
        type,
        field,
        (kept, value) => `${kept} = ${kept} === null ? ${value} : ${kept} + ${quoted(measure.text ?? ',')} + ${value};`,
      );
    case 'single':
      return {
        takesNulls: true,
        fields: (writer) => [
          { name: field, type: writer.typeOf(type), initial: 'null' },
          { name: `${field}Seen`, type: 'boolean', initial: 'false' },
        ],
        add(group, [value], writer) {
          const failure = `new ${writer.runtime('RowError')}('a subquery that stands for a value gave more than one row')`;
          writer.line(
            `if (${group}.${field}Seen) throw ${failure};\n${group}.${field} = ${value};\n${group}.${field}Seen = true;`,
          );
        },
        merge() {
          throw new Error("a subquery's value is in no window");
        },
        result: (group) => `${group}.${field}`,
      };
    case 'squares':
      return {
        fields: (writer) => [
          {
            name: field,
            type: writer.ts('Moments') && writer.runtime('Moments'),
            initial: '{ count: 0, mean: 0, squares: 0 }',
          },
        ],
        add: (group, [value], writer) => writer.line(`${writer.runtime('addToMoments')}(${group}.${field}, ${value});`),
        merge: (into, from, writer) =>
          writer.line(`${writer.runtime('mergeMoments')}(${into}.${field}, ${from}.${field});`),
        result: (group) =>
          `${group}.${field}.count === 0 || ${group}.${field}.squares < 0 ? null : ${group}.${field}.squares`,
      };
    case 'collect':
    case 'array':
      return collectingAccumulator(measure, field);
    case 'supplied':
      return suppliedAccumulator(measure, field);
  }
}

/** The total stays a number even while it is NULL, so that the engine can update it in place. */
function sumAccumulator(type: SqlType, field: string): Accumulator {
  const seen = `${field}Seen`;
  const increase = (total: string, value: string, writer: FunctionWriter): void =>
    writer.line(`${total} = ${combined('+', total, value, type, writer)};`);
  return {
    fields: (writer) => [
      { name: field, type: writer.typeOf(withNullable(type, false)), initial: '0' },
      ...(type.nullable ? [{ name: seen, type: 'boolean', initial: 'false' }] : []),
    ],
    add(group, [value = ''], writer) {
      increase(`${group}.${field}`, value, writer);
      if (type.nullable) writer.line(`${group}.${seen} = true;`);
    },
    merge(into, from, writer) {
      increase(`${into}.${field}`, `${from}.${field}`, writer);
      if (type.nullable) writer.line(`${into}.${seen} ||= ${from}.${seen};`);
    },
    result(group, writer) {
      if (!type.nullable) return `${group}.${field}`;
      const total =
        type.kind === 'DECIMAL'
          ? `${writer.runtime('fitDecimal')}(${group}.${field}, ${type.precision})`
          : `${group}.${field}`;
      return `${group}.${seen} ? ${total} : null`;
    },
  };
}

/** An integer sum wraps at its own width. */
export function combined(operator: '+' | '-', a: string, b: string, { kind }: SqlType, writer: FunctionWriter): string {
  if (kind === 'BIGINT' || kind === 'DECIMAL')
    return `${writer.runtime((operator === '+' ? 'add' : 'subtract') + (kind === 'BIGINT' ? 'Bigint' : 'Exact'))}(${a}, ${b})`;
  const plain = `${a} ${operator} ${b}`;
  if (kind === 'TINYINT' || kind === 'SMALLINT')
    return kind === 'TINYINT' ? `((${plain}) << 24) >> 24` : `((${plain}) << 16) >> 16`;
  return kind === 'INT' ? `(${plain}) | 0` : kind === 'FLOAT' ? `Math.fround(${plain})` : plain;
}

export function beats(value: string, kept: string, { kind, type }: Accumulation, writer: FunctionWriter): string {
  const operator = kind === 'min' ? '<' : '>';
  const isNumeric = isWide(type) || writer.typeOf(withNullable(type, false)) === 'number';
  return isNumeric ? `${value} ${operator} ${kept}` : `${emitCompare(type, value, kept, writer)} ${operator} 0`;
}

/** One value that is null until the first row, and that merges as if the other group's were a row. */
function choosing(
  type: SqlType,
  field: string,
  update: (kept: string, value: string, writer: FunctionWriter) => string,
): Accumulator {
  return {
    fields: (writer) => [{ name: field, type: writer.typeOf(withNullable(type)), initial: 'null' }],
    add: (group, [value = ''], writer) => writer.line(update(`${group}.${field}`, value, writer)),
    merge: (into, from, writer) =>
      writer.when([`${from}.${field} !== null`], () =>
        writer.line(update(`${into}.${field}`, `${from}.${field}`, writer)),
      ),
    result: (group, writer) => `${group}.${field}${type.nullable ? '' : writer.ts('!')}`,
  };
}

/** The result is a copy, because CUMULATE goes on adding to the group. */
function collectingAccumulator({ kind, type, args, keepsNulls }: Accumulation, field: string): Accumulator {
  const elementType = (writer: FunctionWriter): string => (args[0] ? writer.typeOf(args[0].type) : 'never');
  if (kind === 'array') {
    return {
      takesNulls: keepsNulls,
      fields: (writer) => [{ name: field, type: `Array<${elementType(writer)}>`, initial: '[]' }],
      add: (group, [value], writer) => writer.line(`${group}.${field}.push(${value});`),
      merge: (into, from, writer) =>
        writer.line(`for (const element of ${from}.${field}) ${into}.${field}.push(element);`),
      result: (group) =>
        type.nullable ? `${group}.${field}.length ? [...${group}.${field}] : null` : `[...${group}.${field}]`,
    };
  }
  const count = (counts: string, element: string, more: string): string =>
    `${counts}.set(${element}, (${counts}.get(${element}) ?? 0) + ${more});`;
  return {
    fields: (writer) => [{ name: field, type: `Map<${elementType(writer)}, number>`, initial: 'new Map()' }],
    add: (group, [value = ''], writer) => writer.line(count(`${group}.${field}`, value, '1')),
    merge: (into, from, writer) =>
      writer.line(`for (const [element, value] of ${from}.${field}) ${count(`${into}.${field}`, 'element', 'value')}`),
    result: (group) => `new Map(${group}.${field})`,
  };
}

/** Says that the caller's function must be of this runtime type, and have these methods. Returns its code. */
export function requireSupplied(
  { text: name = '', args, type }: Accumulation,
  kind: string,
  methods: readonly string[],
  writer: FunctionWriter,
): string {
  const types = `[${args.map((argument) => publicOutputType(argument.type, writer)).join(', ')}], ${publicInputType(withNullable(type), writer)}`;
  writer.module.requireSupplied(name, writer.ts('typed') && `${writer.runtime(kind)}<${types}>`, methods);
  return writer.supplied(name);
}

function suppliedAccumulator(measure: Accumulation, field: string): Accumulator {
  const { text: name = '', args, type, distinct } = measure;
  return {
    takesNulls: !distinct,
    fields: (writer) => [
      {
        name: field,
        type: 'unknown',
        initial: `${requireSupplied(measure, 'AggregateFunction', ['create', 'add', 'result'], writer)}.create()`,
      },
    ],
    add(group, values, writer) {
      const given = args.map((argument, index) =>
        emitToPublic(argument.type, values[index] ?? '', writer.module.timeZone, writer),
      );
      writer.line(`${group}.${field} = ${writer.supplied(name)}.add(${[`${group}.${field}`, ...given].join(', ')});`);
    },
    merge: (into, from, writer) =>
      writer.line(
        `${into}.${field} = ${requireSupplied(measure, 'MergingAggregateFunction', ['merge'], writer)}.merge(${into}.${field}, ${from}.${field});`,
      ),
    result: (group, writer) =>
      emitFromPublic(
        withNullable(type),
        `${writer.supplied(name)}.result(${group}.${field})`,
        `${name}()`,
        writer.module.timeZone,
        writer,
      ),
  };
}

/** Keeps the values in the order in which they first came, and folds them when the window fires. */
function distinctAccumulator({ kind, args }: Accumulation, field: string, plain: Accumulator): Accumulator {
  const takesNulls = kind === 'array' && plain.takesNulls;
  const given: SqlType = args[0]?.type ?? { kind: 'NULL', nullable: true };
  const kept = withNullable(given, Boolean(takesNulls) && given.nullable);
  return {
    takesNulls,
    fields: (writer) => [{ name: field, type: `Set<${keyType(kept, writer)}>`, initial: 'new Set()' }],
    add: (group, [value = ''], writer) => writer.line(`${group}.${field}.add(${toKey(value, kept, writer)});`),
    merge: (into, from, writer) => writer.line(`for (const value of ${from}.${field}) ${into}.${field}.add(value);`),
    result(group, writer) {
      if (kind === 'count') return `${group}.${field}.size`;
      const fields = plain.fields(writer);
      const folded = writer.declare(
        'folded',
        `{ ${fields.map(({ name, initial }) => `${name}: ${initial}`).join(', ')} }`,
        `{ ${fields.map(({ name, type }) => `${name}: ${type}`).join('; ')} }`,
      );
      const value = writer.name('distinct');
      writer.block(`for (const ${value} of ${group}.${field})`, () =>
        plain.add(folded, [fromKey(value, kept, writer)], writer),
      );
      return plain.result(folded, writer);
    },
  };
}
