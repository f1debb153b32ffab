import { isBefore, type FlinkVersion } from '../../analysis/flink-versions.js';
import { MAX_PRECISION } from '../../analysis/types/families.js';
import { MAX_LENGTH, type SqlType } from '../../analysis/types/sql-type.js';
import type { DataType, ScalarType } from '../../syntax/tree/index.js';
import { atPlace, unsupported, wrongType } from './misfit.js';

export function sqlTypeOf(dataType: DataType, flink: FlinkVersion = '2.3'): SqlType {
  const nullable = !dataType.notNull;
  switch (dataType.kind) {
    case 'scalar':
      return atPlace(dataType, () => scalarTypeOf(dataType, flink));
    case 'array':
      return { kind: 'ARRAY', element: sqlTypeOf(dataType.element, flink), nullable };
    case 'multiset':
      return { kind: 'MULTISET', element: sqlTypeOf(dataType.element, flink), nullable };
    case 'map':
      return { kind: 'MAP', key: sqlTypeOf(dataType.key, flink), value: sqlTypeOf(dataType.value, flink), nullable };
    case 'row': {
      const names = new Set<string>();
      const fields = dataType.fields.map(({ name, type }) => {
        if (names.has(name.name)) atPlace(name, () => wrongType(`The ROW has two fields named ${name.name}`));
        names.add(name.name);
        return { name: name.name, type: sqlTypeOf(type, flink) };
      });
      return { kind: 'ROW', fields, nullable };
    }
  }
}

function scalarTypeOf({ name, parameters, notNull }: ScalarType, flink: FlinkVersion): SqlType {
  const nullable = !notNull;
  const parameter = (index: number, what: string, fallback: number, min: number, max: number): number => {
    const value = parameters[index] ?? fallback;
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    return wrongType(`The ${what} of ${name} must be from ${min} to ${max}`);
  };
  switch (name) {
    case 'BOOLEAN':
    case 'TINYINT':
    case 'SMALLINT':
    case 'INT':
    case 'BIGINT':
    case 'FLOAT':
    case 'DOUBLE':
    case 'DATE':
      return { kind: name, nullable };
    case 'DECIMAL': {
      const precision = parameter(0, 'precision', 10, 1, MAX_PRECISION);
      return { kind: name, precision, scale: parameter(1, 'scale', 0, 0, precision), nullable };
    }
    case 'STRING':
      return { kind: 'VARCHAR', length: MAX_LENGTH, nullable };
    case 'BYTES':
      return { kind: 'VARBINARY', length: MAX_LENGTH, nullable };
    case 'CHAR':
    case 'BINARY':
      return { kind: name, length: parameter(0, 'length', 1, 1, MAX_LENGTH), nullable };
    case 'VARCHAR':
    case 'VARBINARY':
      return { kind: name, length: parameter(0, 'length', MAX_LENGTH, 1, MAX_LENGTH), nullable };
    case 'TIME':
      return { kind: name, precision: timePrecision(parameter(0, 'precision', 0, 0, 9), flink), nullable };
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return { kind: name, precision: parameter(0, 'precision', 6, 0, 9), nullable };
    default:
      if (/^INTERVAL (YEAR|MONTH)/.test(name)) return { kind: 'MONTH_INTERVAL', nullable };
      if (/^INTERVAL (DAY|HOUR|MINUTE|SECOND)/.test(name)) return { kind: 'DAY_INTERVAL', nullable };
      return unsupported(`The type ${name} is not supported`);
  }
}

/** Before 2.2 every TIME is a TIME(0), though it keeps its milliseconds. */
export function timePrecision(declared: number, flink: FlinkVersion): number {
  return isBefore(flink, '2.2') ? 0 : Math.min(3, declared);
}
