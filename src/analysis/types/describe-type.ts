import { MAX_LENGTH, type SqlType } from './sql-type.js';

/** As Flink prints it, without NOT NULL. */
export function describeType(type: SqlType): string {
  switch (type.kind) {
    case 'DECIMAL':
      return `DECIMAL(${type.precision}, ${type.scale})`;
    case 'CHAR':
    case 'BINARY':
      return `${type.kind}(${type.length})`;
    case 'VARCHAR':
      return type.length === MAX_LENGTH ? 'STRING' : `VARCHAR(${type.length})`;
    case 'VARBINARY':
      return type.length === MAX_LENGTH ? 'BYTES' : `VARBINARY(${type.length})`;
    case 'TIME':
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return `${type.kind}(${type.precision})`;
    case 'DAY_INTERVAL':
      return 'INTERVAL SECOND(3)';
    case 'MONTH_INTERVAL':
      return 'INTERVAL MONTH';
    case 'ARRAY':
    case 'MULTISET':
      return `${type.kind}<${describeType(type.element)}>`;
    case 'MAP':
      return `MAP<${describeType(type.key)}, ${describeType(type.value)}>`;
    case 'ROW': {
      const fields = type.fields.map((field) => `\`${field.name.replaceAll('`', '``')}\` ${describeType(field.type)}`);
      return `ROW<${fields.join(', ')}>`;
    }
    default:
      return type.kind;
  }
}
