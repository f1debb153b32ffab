import type { DataType, RowType, ScalarType } from '../../syntax/tree/index.js';
import { isBefore, type FlinkVersion } from '../flink-versions.js';
import { MAX_PRECISION } from './families.js';
import { misfit } from './misfit.js';
import { MAX_LENGTH, type Field, type Type } from './sql-type.js';

/** The type that DDL or a CAST names. It is unknown if any part is a placeholder, RAW, or a name that is not known. */
export function sqlTypeOf(dataType: DataType, flink: FlinkVersion = '2.3'): Type {
  const nullable = !dataType.notNull;
  switch (dataType.kind) {
    case 'scalar':
      return scalarTypeOf(dataType, flink);
    case 'array':
    case 'multiset': {
      const element = sqlTypeOf(dataType.element, flink);
      return element && { kind: dataType.kind === 'array' ? 'ARRAY' : 'MULTISET', element, nullable };
    }
    case 'map': {
      const [key, value] = [sqlTypeOf(dataType.key, flink), sqlTypeOf(dataType.value, flink)];
      return key && value && { kind: 'MAP', key, value, nullable };
    }
    case 'row':
      return rowTypeOf(dataType, flink);
  }
}

function rowTypeOf(row: RowType, flink: FlinkVersion): Type {
  const fields = new Map<string, Field>();
  for (const { name, type: declared } of row.fields) {
    if (fields.has(name.name)) misfit(`The ROW has two fields named ${name.name}`, 'rename one of them', name);
    const type = sqlTypeOf(declared, flink);
    if (!type || name.form === 'placeholder') return undefined;
    fields.set(name.name, { name: name.name, type });
  }
  return { kind: 'ROW', fields: [...fields.values()], nullable: !row.notNull };
}

function scalarTypeOf(node: ScalarType, flink: FlinkVersion): Type {
  const { name, parameters } = node;
  const nullable = !node.notNull;
  if (parameters.some(Number.isNaN)) return undefined;
  // Flink lowers a size that is too large, and does not refuse it.
  const size = (fallback: number, most: number): number => Math.min(parameters[0] ?? fallback, most);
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
      const [precision, scale] = [size(10, MAX_PRECISION), parameters[1] ?? 0];
      if (precision < 1) misfit(`The precision of DECIMAL must be from 1 to ${MAX_PRECISION}`, undefined, node);
      if (scale > precision) misfit(`The scale of DECIMAL must be from 0 to ${precision}`, undefined, node);
      return { kind: name, precision, scale, nullable };
    }
    case 'STRING':
      return { kind: 'VARCHAR', length: MAX_LENGTH, nullable };
    case 'BYTES':
      return { kind: 'VARBINARY', length: MAX_LENGTH, nullable };
    case 'CHAR':
    case 'BINARY':
    case 'VARCHAR':
    case 'VARBINARY': {
      const length = size(name.startsWith('VAR') ? MAX_LENGTH : 1, MAX_LENGTH);
      return length ? { kind: name, length, nullable } : undefined;
    }
    case 'TIME':
      return { kind: name, precision: timePrecision(size(0, 9), flink), nullable };
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return { kind: name, precision: size(6, 9), nullable };
    default:
      if (/^INTERVAL (YEAR|MONTH)/.test(name)) return { kind: 'MONTH_INTERVAL', nullable };
      return /^INTERVAL (DAY|HOUR|MINUTE|SECOND)/.test(name) ? { kind: 'DAY_INTERVAL', nullable } : undefined;
  }
}

/** Before 2.2 every TIME is a TIME(0), though it keeps its milliseconds. */
export function timePrecision(declared: number, flink: FlinkVersion): number {
  return isBefore(flink, '2.2') ? 0 : Math.min(3, declared);
}
