import { castsImplicitly } from './casts.js';
import { commonType } from './common-type.js';
import { describeType } from './describe-type.js';
import { BOOLEAN, INT, isText, isTimestamp, withNullable } from './families.js';
import { misfit } from './misfit.js';
import { fieldType, type Field, type SqlType } from './sql-type.js';

/* The typing rules of clauses. Those of functions and operators are in ../signatures. */

export function conditionType(type: SqlType): SqlType {
  if (type.kind === 'NULL') return withNullable(BOOLEAN);
  return type.kind === 'BOOLEAN'
    ? type
    : misfit(`A condition must be BOOLEAN, and this is ${describeType(type)}`, 'compare it with a value');
}

export function requireField(row: SqlType, name: string): SqlType {
  const type = fieldType(row, name);
  if (type) return type;
  if (row.kind !== 'ROW') misfit(`there is no field called ${name}: this is a ${describeType(row)}, and no ROW`);
  return misfit(
    `there is no field called ${name}`,
    `the fields are ${row.fields.map((field) => field.name).join(', ')}`,
  );
}

/** One column of a set operation or of VALUES. `parts` is what gives it those types. */
export function unitedColumnType(name: string, types: readonly SqlType[], parts = 'branches'): SqlType {
  const common = commonType(types);
  if (common) return common;
  return misfit(
    `the ${parts} give ${name} the types ${[...new Set(types.map(describeType))].join(' and ')}`,
    'CAST them to one type',
  );
}

/** The columns that UNNEST makes of an element. A lone one takes the name of its table, if that has one. */
export function unnestedFields(type: SqlType, ordinality: boolean, alias = 'EXPR$0'): readonly Field[] {
  const position = ordinality ? [{ name: 'ORDINALITY', type: INT }] : [];
  if (type.kind === 'MAP') return [{ name: 'KEY', type: type.key }, { name: 'VALUE', type: type.value }, ...position];
  if (type.kind !== 'ARRAY' && type.kind !== 'MULTISET')
    misfit(`UNNEST takes an ARRAY, a MAP or a MULTISET, and this is ${describeType(type)}`);
  const { element } = type;
  return [
    ...(element.kind === 'ROW' ? element.fields : [{ name: ordinality ? 'EXPR$0' : alias, type: element }]),
    ...position,
  ];
}

/** `tolerate` hears of a narrowing, which Flink refuses and a pipeline makes. */
export function checkWritten(
  value: SqlType,
  { name, type }: Field,
  tolerate?: (message: string, fix: string) => void,
): void {
  if (castsImplicitly(value, type)) return;
  const message = `a ${describeType(value)} cannot be written to ${name}, which is a ${describeType(type)}`;
  const fix = `write CAST(… AS ${describeType(type)})`;
  if (!commonType([value, type]) || isText(value) !== isText(type)) misfit(message, fix);
  tolerate?.(message, fix);
}

export function checkEventTime(type: SqlType): void {
  if (isTimestamp(type) && type.precision <= 3) return;
  misfit(
    `a watermark needs a TIMESTAMP or TIMESTAMP_LTZ column of precision 3 at most, and this is ${describeType(type)}`,
    isTimestamp(type)
      ? `declare it as ${type.kind}(3)`
      : 'add a computed column with TO_TIMESTAMP or TO_TIMESTAMP_LTZ, and use that',
  );
}

export function checkWatermark(type: SqlType): void {
  if (!isTimestamp(type)) misfit(`a watermark must be a timestamp, and this is ${describeType(type)}`);
}
