import type { SqlType } from '../../analysis/types/sql-type.js';
import { isNumeric, scalarText } from './scalar-text.js';
import type { ValueText } from './writer.js';

/** A value as JSON. BIGINT and DECIMAL are bare numbers with all their digits. */
export function jsonText(type: SqlType): ValueText {
  switch (type.kind) {
    case 'CHAR':
    case 'VARCHAR':
      return jsonString;
    case 'ARRAY': {
      const element = nullableJsonText(type.element);
      return (values: unknown[]) => `[${values.map(element).join(',')}]`;
    }
    case 'MULTISET':
      return mapText(type.element, String);
    case 'MAP':
      return mapText(type.key, nullableJsonText(type.value));
    case 'ROW': {
      const fields = type.fields.map((field) => ({ key: jsonString(field.name), text: nullableJsonText(field.type) }));
      return (values: unknown[]) => `{${fields.map(({ key, text }, at) => `${key}:${text(values[at])}`).join(',')}}`;
    }
    default:
      return scalarJsonText(type);
  }
}

function scalarJsonText(type: SqlType): ValueText {
  const text = scalarText(type) ?? String;
  // JSON has no NaN or Infinity, so Flink writes them as strings.
  if (type.kind === 'DOUBLE' || type.kind === 'FLOAT')
    return (value) => (Number.isFinite(value) ? text(value) : `"${text(value)}"`);
  return isNumeric(type) || type.kind === 'BOOLEAN' ? text : (value) => `"${text(value)}"`;
}

function nullableJsonText(type: SqlType): (value: unknown) => string {
  const text = jsonText(type);
  return (value) => (value === null ? 'null' : text(value as never));
}

function mapText(keyType: SqlType, valueText: (value: unknown) => string): ValueText {
  const keyText = scalarText(keyType) ?? jsonText(keyType);
  const entryText = ([key, value]: [unknown, unknown]): string =>
    `${jsonString(key === null ? 'null' : keyText(key as never))}:${valueText(value)}`;
  return (map: Map<unknown, unknown>) => `{${Array.from(map, entryText).join(',')}}`;
}

const NEEDS_ESCAPES = /[^ !#-[\]-\ud7ff]/;

export function jsonString(text: string): string {
  return NEEDS_ESCAPES.test(text) ? JSON.stringify(text) : `"${text}"`;
}
