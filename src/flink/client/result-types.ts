import { MAX_LENGTH, type Field, type SqlType } from '../../analysis/types/sql-type.js';
import { FlinkError } from './errors.js';
import type { LogicalType, ResultColumn } from './pages.js';

export function fieldsOf(columns: readonly ResultColumn[]): Field[] {
  return columns.map(({ name, logicalType }) => ({ name, type: typeOf(logicalType, name) }));
}

function typeOf(logical: LogicalType | undefined, column: string): SqlType {
  const { type: kind, nullable = true, fields = [] } = logical ?? { type: 'unknown' };
  const precision = Number(logical?.precision ?? 0);
  switch (kind) {
    case 'NULL':
    case 'BOOLEAN':
    case 'TINYINT':
    case 'SMALLINT':
    case 'BIGINT':
    case 'FLOAT':
    case 'DOUBLE':
    case 'DATE':
      return { kind, nullable };
    case 'INTEGER':
      return { kind: 'INT', nullable };
    case 'DECIMAL':
      return { kind, nullable, precision, scale: Number(logical?.scale ?? 0) };
    case 'CHAR':
    case 'VARCHAR':
    case 'BINARY':
    case 'VARBINARY':
      return { kind, nullable, length: Number(logical?.length ?? MAX_LENGTH) };
    case 'TIME_WITHOUT_TIME_ZONE':
      return { kind: 'TIME', nullable, precision };
    case 'TIMESTAMP_WITHOUT_TIME_ZONE':
      return { kind: 'TIMESTAMP', nullable, precision };
    case 'TIMESTAMP_WITH_LOCAL_TIME_ZONE':
      return { kind: 'TIMESTAMP_LTZ', nullable, precision };
    case 'INTERVAL_DAY_TIME':
      return { kind: 'DAY_INTERVAL', nullable };
    case 'INTERVAL_YEAR_MONTH':
      return { kind: 'MONTH_INTERVAL', nullable };
    case 'ARRAY':
    case 'MULTISET':
      return { kind, nullable, element: typeOf(logical?.elementType, column) };
    case 'MAP':
      return { kind, nullable, key: typeOf(logical?.keyType, column), value: typeOf(logical?.valueType, column) };
    case 'ROW':
      return {
        kind,
        nullable,
        fields: fields.map(({ name, fieldType }) => ({ name, type: typeOf(fieldType, column) })),
      };
    default:
      throw new FlinkError(`wsqlc cannot read the column ${column}, whose type is ${kind}; cast it to STRING`);
  }
}
