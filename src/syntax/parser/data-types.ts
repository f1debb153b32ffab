import type { DataType, RowType } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseIntervalQualifier, parseOneString, parseTypeParameters } from './literals.js';
import { isIdentifier, parseAnyWord, parseName, parseOptionWord } from './names.js';
import { removal } from './slip-log.js';
import { logTypeSlips } from './type-slips.js';

const SYNONYMS: Readonly<Record<string, string>> = {
  INTEGER: 'INT',
  DEC: 'DECIMAL',
  NUMERIC: 'DECIMAL',
  CHARACTER: 'CHAR',
};

export function parseDataType(cursor: Cursor): DataType {
  const outer = cursor.enter();
  const { start } = cursor.token;
  let type = withNullability(cursor, parseBareType(cursor));
  for (let suffix; (suffix = cursor.acceptOneOf('ARRAY', 'MULTISET')); cursor.grow()) {
    const kind = suffix === 'ARRAY' ? 'array' : 'multiset';
    type = withNullability(cursor, { kind, start, end: cursor.end, notNull: false, element: type });
  }
  cursor.leave(outer);
  return type;
}

function withNullability(cursor: Cursor, type: DataType): DataType {
  if (cursor.acceptAll('NOT', 'NULL')) return { ...type, notNull: true, end: cursor.end };
  return cursor.accept('NULL') ? { ...type, end: cursor.end } : type;
}

function parseBareType(cursor: Cursor): DataType {
  const { start, key } = cursor.token;
  if (cursor.acceptAll('ARRAY', '<') || cursor.acceptAll('MULTISET', '<')) {
    const element = parseDataType(cursor);
    return {
      kind: key === 'ARRAY' ? 'array' : 'multiset',
      start,
      end: cursor.expect('>').end,
      notNull: false,
      element,
    };
  }
  if (cursor.acceptAll('MAP', '<')) {
    const keyType = parseDataType(cursor);
    cursor.expect(',');
    const value = parseDataType(cursor);
    return { kind: 'map', start, end: cursor.expect('>').end, notNull: false, key: keyType, value };
  }
  if (cursor.accept('ROW') || cursor.accept('STRUCTURED')) {
    const fields = parseFields(cursor, key === 'STRUCTURED');
    return { kind: 'row', start, end: cursor.end, notNull: false, fields };
  }
  const { name, parameters } = parseScalar(cursor);
  logTypeSlips({ name, parameters }, { start, end: cursor.end }, cursor.log);
  return { kind: 'scalar', start, end: cursor.end, notNull: false, name, parameters };
}

function parseFields(cursor: Cursor, hasClassName: boolean): RowType['fields'] {
  if (cursor.accept('<>') || cursor.acceptAll('(', ')')) return [];
  const closer = cursor.expectOneOf('<', '(') === '<' ? '>' : ')';
  if (hasClassName) {
    parseOneString(cursor);
    cursor.accept(',');
  }
  if (cursor.accept(closer)) return [];
  const fields = cursor.list(() => {
    const name = parseAnyWord(cursor);
    const type = parseDataType(cursor);
    if (cursor.accept('COMMENT')) {
      const span = cursor.previous;
      const message = "a field's comment follows its type without the word COMMENT";
      cursor.log.add({ span, message, fix: 'remove the word', edits: [removal(span, cursor.text)] });
      parseOneString(cursor);
    } else if (cursor.token.kind === 'string') parseOneString(cursor);
    return { name, type };
  });
  cursor.expect(closer);
  return fields;
}

function parseScalar(cursor: Cursor): { name: string; parameters: number[] } {
  const { key } = cursor.token;
  if (cursor.accept('INTERVAL')) {
    const { unit, toUnit } = parseIntervalQualifier(cursor);
    return { name: `INTERVAL ${unit}${toUnit ? ` TO ${toUnit}` : ''}`, parameters: [] };
  }
  if (cursor.accept('RAW')) {
    cursor.skipParenthesized();
    return { name: key, parameters: [] };
  }
  if (!cursor.accept('NULL')) {
    if (!isIdentifier(cursor.token)) cursor.expected('a type');
    cursor.log.dropName(parseName(cursor));
  }
  let name = SYNONYMS[key] ?? key;
  if (name === 'DOUBLE') cursor.accept('PRECISION');
  if (cursor.accept('VARYING')) name = `VAR${name}`;
  const parameters = parseTypeParameters(cursor);
  if (cursor.acceptAll('WITH', 'LOCAL', 'TIME', 'ZONE')) name += '_LTZ';
  else if (cursor.acceptAll('WITH', 'TIME', 'ZONE')) name += '_TZ';
  else if (cursor.acceptAll('CHARACTER', 'SET')) parseOptionWord(cursor);
  else cursor.acceptAll('WITHOUT', 'TIME', 'ZONE');
  return { name, parameters };
}
