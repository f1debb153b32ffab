import type { Field, SqlType } from '../../analysis/types/sql-type.js';
import { parseJsonText } from '../json/parser.js';
import { aboutValue, BadValue } from '../problems.js';
import type { Conventions } from '../values/conventions.js';
import { jsonReader } from '../values/from-json.js';
import { namingColumn, textReader, type TextReader } from '../values/from-text.js';
import type { Dialect } from './dialect.js';

export function cellReader(field: Field, dialect: Dialect, conventions: Conventions): TextReader {
  const read = presentReader(field, dialect, conventions);
  const { nullLiteral } = dialect;
  return nullLiteral === undefined ? read : (text) => (text === nullLiteral ? null : read(text));
}

function presentReader(field: Field, dialect: Dialect, conventions: Conventions): TextReader {
  const { name, type } = field;
  if (isScalar(type)) return textReader(field, conventions);
  const parse = namingColumn(name, parseJsonText);
  const readJson = jsonReader(field, conventions);
  const fromJson: TextReader = (text) => (text === '' ? null : readJson(parse(text)));
  const fromList = listReader(field, dialect, conventions);
  if (!fromList) return fromJson;
  // Flink's format has no JSON in it, but other programs write that.
  return conventions.declared ? fromList : (text) => (/^[[{]/.test(text) ? fromJson(text) : fromList(text));
}

/** Flink writes an ARRAY or a ROW of scalars as `a;b;c`, and has no form for anything deeper. */
function listReader({ name, type }: Field, dialect: Dialect, conventions: Conventions): TextReader | undefined {
  const split = (text: string): string[] => (text === '' ? [] : text.split(dialect.elementDelimiter));
  if (type.kind === 'ARRAY' && isScalar(type.element)) {
    const element = cellReader({ name, type: type.element }, dialect, conventions);
    return (text) => split(text).map((part) => element(part));
  }
  if (type.kind !== 'ROW' || !type.fields.every((field) => isScalar(field.type))) return undefined;
  const fields = type.fields.map((field) =>
    cellReader({ name: `${name}.${field.name}`, type: field.type }, dialect, conventions),
  );
  return (text) => {
    const parts = split(text);
    if (parts.length === 0) return null;
    if (parts.length < fields.length)
      throw new BadValue(aboutValue(name, text, `lacks some of its ${fields.length} fields`));
    return fields.map((read, at) => read(parts[at] ?? ''));
  };
}

function isScalar({ kind }: SqlType): boolean {
  return !['ARRAY', 'MAP', 'MULTISET', 'ROW'].includes(kind);
}
