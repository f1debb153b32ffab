import { withNullable } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { Accumulation } from '../../plan/nodes.js';
import { emitToPublic, quoted } from '../expressions/index.js';
import type { FunctionWriter } from '../function-writer.js';
import { beats, combined, plainAccumulator, requireSupplied, type Accumulator } from './accumulators.js';
import { fromKey, keyType, toKey } from './keys.js';

/** An accumulator that can also take a row back. */
export interface RetractingAccumulator extends Accumulator {
  retract(group: string, args: readonly string[], writer: FunctionWriter): void;
}

export function retractingAccumulatorOf(measure: Accumulation, field: string): RetractingAccumulator {
  const plain = retractingAccumulator(measure, field);
  return measure.distinct ? countingDistinct(measure, field, plain) : plain;
}

function retractingAccumulator(measure: Accumulation, field: string): RetractingAccumulator {
  const plain = plainAccumulator(measure, field);
  const retracting = (
    code: (kept: string, args: readonly string[], writer: FunctionWriter) => string,
  ): RetractingAccumulator => ({
    ...plain,
    retract: (group, args, writer) => writer.line(code(`${group}.${field}`, args, writer)),
  });
  switch (measure.kind) {
    case 'count':
      return retracting((count) => `${count}--;`);
    case 'sum':
      return countedSum(measure.type, field);
    case 'min':
    case 'max':
      return extreme(measure, field);
    case 'first':
    case 'last':
    case 'listagg':
      return listed(measure, field);
    case 'single':
      return retracting((value) => `${value} = null;\n${value}Seen = false;`);
    case 'squares':
      return retracting((moments, [value], writer) => `${writer.runtime('removeFromMoments')}(${moments}, ${value});`);
    case 'collect':
      return retracting((counts, [value], writer) => `${writer.runtime('addToCount')}(${counts}, ${value}, -1);`);
    case 'array':
      return retracting((values, [value], writer) => `${writer.runtime('removeFirst')}(${values}, ${value});`);
    case 'supplied':
      return retracting((kept, values, writer) => {
        const given = measure.args.map(({ type }, index) =>
          emitToPublic(type, values[index] ?? '', writer.module.timeZone, writer),
        );
        return `${kept} = ${requireSupplied(measure, 'RetractingAggregateFunction', ['retract'], writer)}.retract(${[kept, ...given].join(', ')});`;
      });
  }
}

/** It is NULL again once every value has been taken back. */
function countedSum(type: SqlType, field: string): RetractingAccumulator {
  const change = (operator: '+' | '-', group: string, value: string, count: string, writer: FunctionWriter): void => {
    writer.line(`${group}.${field} = ${combined(operator, `${group}.${field}`, value, type, writer)};`);
    writer.line(`${group}.${field}Seen ${operator}= ${count};`);
  };
  return {
    fields: (writer) => [
      { name: field, type: writer.typeOf(withNullable(type, false)), initial: '0' },
      { name: `${field}Seen`, type: 'number', initial: '0' },
    ],
    add: (group, [value = ''], writer) => change('+', group, value, '1', writer),
    retract: (group, [value = ''], writer) => change('-', group, value, '1', writer),
    merge: (into, from, writer) => change('+', into, `${from}.${field}`, `${from}.${field}Seen`, writer),
    result: (group, writer) =>
      plainAccumulator({ kind: 'sum', args: [], distinct: false, type }, field).result(group, writer),
  };
}

function extreme(measure: Accumulation, field: string): RetractingAccumulator {
  const type = withNullable(measure.type, false);
  const change = (group: string, key: string, value: string, more: string, writer: FunctionWriter): string => {
    const annotation = writer.ts(`: ${writer.typeOf(type)}`);
    const test = writer.constant(
      measure.kind === 'min' ? 'isLess' : 'isGreater',
      `(a${annotation}, b${annotation}) => ${beats('a', 'b', measure, writer)}`,
    );
    return `${writer.runtime('changeExtreme')}(${group}.${field}, ${key}, ${value}, ${more}, ${test});`;
  };
  const changeBy =
    (more: string): Accumulator['add'] =>
    (group, [value = ''], writer) =>
      writer.line(change(group, toKey(value, type, writer), value, more, writer));
  return {
    fields: (writer) => [
      {
        name: field,
        type: writer.ts('typed') && `${writer.runtime('Extreme')}<${writer.typeOf(type)}>`,
        initial: '{ best: null, counts: new Map() }',
      },
    ],
    add: changeBy('1'),
    retract: changeBy('-1'),
    merge: (into, from, writer) =>
      writer.line(
        `for (const [element, value] of ${from}.${field}.counts) ${change(into, 'element', 'value.value', 'value.count', writer)}`,
      ),
    result: (group, writer) => `${group}.${field}.best${measure.type.nullable ? '' : writer.ts('!')}`,
  };
}

/** Keeps every value, in the order in which they came. */
function listed({ kind, type, text = ',' }: Accumulation, field: string): RetractingAccumulator {
  return {
    fields: (writer) => [{ name: field, type: `Array<${writer.typeOf(withNullable(type, false))}>`, initial: '[]' }],
    add: (group, [value], writer) => writer.line(`${group}.${field}.push(${value});`),
    retract: (group, [value], writer) => writer.line(`${writer.runtime('removeFirst')}(${group}.${field}, ${value});`),
    merge: (into, from, writer) =>
      writer.line(`for (const element of ${from}.${field}) ${into}.${field}.push(element);`),
    result(group, writer) {
      const values = `${group}.${field}`;
      const value =
        kind === 'listagg'
          ? `${values}.join(${quoted(text)})`
          : `${values}[${kind === 'first' ? 0 : `${values}.length - 1`}]${writer.ts('!')}`;
      return type.nullable ? `${values}.length ? ${value} : null` : value;
    },
  };
}

/** Counts each value, and lets the aggregate see its first arrival and its last retraction. */
function countingDistinct(
  { kind, args }: Accumulation,
  field: string,
  plain: RetractingAccumulator,
): RetractingAccumulator {
  const takesNulls = kind === 'array' && plain.takesNulls;
  const given: SqlType = args[0]?.type ?? { kind: 'NULL', nullable: true };
  const kept = withNullable(given, Boolean(takesNulls) && given.nullable);
  const counts = `${field}Counts`;
  const count = (group: string, key: string, more: string, writer: FunctionWriter): string =>
    `${writer.runtime('addToCount')}(${group}.${counts}, ${key}, ${more})`;
  return {
    takesNulls,
    fields: (writer) => [
      ...plain.fields(writer),
      { name: counts, type: `Map<${keyType(kept, writer)}, number>`, initial: 'new Map()' },
    ],
    add: (group, [value = ''], writer) =>
      writer.when([`${count(group, toKey(value, kept, writer), '1', writer)} === 1`], () =>
        plain.add(group, [value], writer),
      ),
    retract: (group, [value = ''], writer) =>
      writer.when([`${count(group, toKey(value, kept, writer), '-1', writer)} === 0`], () =>
        plain.retract(group, [value], writer),
      ),
    merge(into, from, writer) {
      const [key, more] = [writer.name('distinct'), writer.name('more')];
      writer.block(`for (const [${key}, ${more}] of ${from}.${counts})`, () =>
        writer.when([`${count(into, key, more, writer)} === ${more}`, `${more} > 0`], () =>
          plain.add(into, [fromKey(key, kept, writer)], writer),
        ),
      );
    },
    result: (group, writer) => plain.result(group, writer),
  };
}
