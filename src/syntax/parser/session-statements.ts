import type { Statement } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseOneString } from './literals.js';
import { parseName } from './names.js';
import { parseOpaque } from './opaque.js';
import { atUnseparatedStatement, startsLine } from './statement-starts.js';

export function parseSet(cursor: Cursor, start: number): Statement {
  cursor.advance();
  const key = parseOptionText(cursor);
  if (!cursor.accept('=')) return parseOpaque(cursor, start);
  const value = parseOptionText(cursor, true);
  return { kind: 'set', start, end: cursor.end, key, value };
}

export function parseReset(cursor: Cursor, start: number): Statement {
  cursor.advance();
  const key = parseOptionText(cursor) || undefined;
  return { kind: 'reset', start, end: cursor.end, key };
}

/** A string, or the bare text that the SQL client also takes: `SET table.local-time-zone=Asia/Shanghai`. */
function parseOptionText(cursor: Cursor, isValue = false): string {
  if (cursor.token.kind === 'string') return parseOneString(cursor);
  let text = '';
  while (!cursor.atStatementEnd() && (isValue || !cursor.at('='))) {
    if (text ? startsLine(cursor) : atUnseparatedStatement(cursor)) break;
    text += cursor.textOf(cursor.advance());
  }
  return text.replace(/^["`](.*)["`]$/, '$1');
}

export function parseUse(cursor: Cursor, start: number): Statement {
  cursor.advance();
  if (cursor.at('MODULES')) return parseOpaque(cursor, start);
  const catalog = cursor.peek().key !== ';' && cursor.accept('CATALOG');
  const name = parseName(cursor);
  return { kind: 'use', start, end: cursor.end, catalog, name };
}
