import { isBytes, isText } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import { quoted } from '../../plan/expressions/functions/quoted.js';
import type { CodeContext } from '../code-context.js';

/** What a caller may give for a value of this type. */
export function publicInputType(type: SqlType, ctx: CodeContext): string {
  if (type.kind === 'NULL') return 'null | undefined';
  return `${presentInputType(type, ctx)}${type.nullable ? ' | null | undefined' : ''}`;
}

/** What a caller gets for a value of this type. */
export function publicOutputType(type: SqlType, ctx: CodeContext): string {
  if (type.kind === 'NULL') return 'null';
  return `${presentOutputType(type, ctx)}${type.nullable ? ' | null' : ''}`;
}

function presentInputType(type: SqlType, ctx: CodeContext): string {
  const mapOf = (key: SqlType, value: string): string =>
    `ReadonlyMap<${publicInputType(key, ctx)}, ${value}> | Readonly<Record<string, ${value}>>`;
  switch (type.kind) {
    case 'BIGINT':
      return 'number | bigint | string';
    case 'DECIMAL':
      return 'string | number';
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return 'string | number | Date';
    case 'ARRAY':
      return `ReadonlyArray<${publicInputType(type.element, ctx)}>`;
    case 'MULTISET':
      return mapOf(type.element, 'number');
    case 'MAP':
      return mapOf(type.key, publicInputType(type.value, ctx));
    case 'ROW': {
      const fields = type.fields.map(
        (field) =>
          `readonly ${quoted(field.name)}${field.type.nullable ? '?' : ''}: ${publicInputType(field.type, ctx)}`,
      );
      return `{ ${fields.join('; ')} }`;
    }
    default:
      return presentOutputType(type, ctx);
  }
}

function presentOutputType(type: SqlType, ctx: CodeContext): string {
  switch (type.kind) {
    case 'BOOLEAN':
      return 'boolean';
    case 'BIGINT':
      return 'bigint';
    case 'DECIMAL':
    case 'DATE':
    case 'TIME':
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return 'string';
    case 'ARRAY':
      return `Array<${publicOutputType(type.element, ctx)}>`;
    case 'MULTISET':
      return `Map<${publicOutputType(type.element, ctx)}, number>`;
    case 'MAP':
      return `Map<${publicOutputType(type.key, ctx)}, ${publicOutputType(type.value, ctx)}>`;
    case 'ROW':
      return `{ ${type.fields.map((field) => `${quoted(field.name)}: ${publicOutputType(field.type, ctx)}`).join('; ')} }`;
    default:
      if (isBytes(type)) return 'Uint8Array';
      return isText(type) ? 'string' : 'number';
  }
}
