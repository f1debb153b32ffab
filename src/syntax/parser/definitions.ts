import type { CreateFunction, CreateView, Statement } from '../tree/index.js';
import { parseCreateTable, parseOptions, skipComment } from './create-table.js';
import type { Cursor } from './cursor.js';
import { parseOneString } from './literals.js';
import { parseColumnNames, parseName, parseOptionWord } from './names.js';
import { parseOpaque } from './opaque.js';
import { parseQuery } from './queries.js';
import { parseTableChange } from './table-changes.js';

const FOREIGN_OBJECTS: ReadonlyMap<string, string> = new Map([
  ['MATERIALIZED VIEW', 'write CREATE VIEW, or CREATE MATERIALIZED TABLE to store the rows'],
  ['STREAM', 'write CREATE TABLE: every table is a stream'],
  ['TEMP', 'write CREATE TEMPORARY'],
]);

/** CREATE and REPLACE. */
export function parseCreate(cursor: Cursor, start: number): Statement {
  if (cursor.advance().key === 'CREATE' && cursor.accept('OR')) cursor.expectOneOf('REPLACE', 'ALTER');
  const temporary = cursor.accept('TEMPORARY');
  cursor.acceptOneOf('SYSTEM', 'MATERIALIZED');
  const object = cursor.previous.key === 'MATERIALIZED' ? `MATERIALIZED ${cursor.token.key}` : cursor.token.key;
  const fix = FOREIGN_OBJECTS.get(object);
  if (fix) cursor.log.add({ span: cursor.token, message: `Flink has no CREATE ${object}`, fix });
  if (cursor.accept('TABLE')) return parseCreateTable(cursor, start, temporary);
  if (cursor.accept('VIEW')) return parseCreateView(cursor, start, temporary);
  if (cursor.accept('FUNCTION')) return parseCreateFunction(cursor, start);
  return parseOpaque(cursor, start);
}

function parseCreateView(cursor: Cursor, start: number, temporary: boolean): CreateView {
  const ifNotExists = cursor.acceptAll('IF', 'NOT', 'EXISTS');
  const name = parseName(cursor);
  const columns = cursor.at('(') ? parseColumnNames(cursor) : undefined;
  skipComment(cursor);
  cursor.expect('AS');
  const query = parseQuery(cursor);
  return { kind: 'createView', start, end: cursor.end, name, temporary, ifNotExists, columns, query };
}

function parseCreateFunction(cursor: Cursor, start: number): CreateFunction {
  cursor.acceptAll('IF', 'NOT', 'EXISTS');
  const name = parseName(cursor);
  cursor.expect('AS');
  parseOneString(cursor);
  const language = cursor.accept('LANGUAGE') ? parseOptionWord(cursor).name.toUpperCase() : 'JAVA';
  return { kind: 'createFunction', start, end: parseOpaque(cursor, start).end, name, language };
}

export function parseAlter(cursor: Cursor, start: number): Statement {
  cursor.advance();
  cursor.accept('MATERIALIZED');
  if (!cursor.acceptOneOf('TABLE', 'VIEW')) return parseOpaque(cursor, start);
  cursor.acceptAll('IF', 'EXISTS');
  const name = parseName(cursor);
  if (cursor.accept('AS')) {
    const query = parseQuery(cursor);
    return { kind: 'createView', start, end: cursor.end, name, temporary: false, ifNotExists: false, query };
  }
  const renamedTo = cursor.acceptAll('RENAME', 'TO') ? parseName(cursor) : undefined;
  const options = cursor.at('SET', '(') && cursor.accept('SET') ? parseOptions(cursor) : undefined;
  const change = renamedTo || options ? undefined : parseTableChange(cursor);
  return { kind: 'alter', start, end: parseOpaque(cursor, start).end, name, renamedTo, options, change };
}

export function parseDrop(cursor: Cursor, start: number): Statement {
  cursor.advance();
  const temporary = cursor.accept('TEMPORARY');
  cursor.accept('MATERIALIZED');
  if (!cursor.acceptOneOf('TABLE', 'VIEW')) return parseOpaque(cursor, start);
  cursor.acceptAll('IF', 'EXISTS');
  const name = parseName(cursor);
  return { kind: 'drop', start, end: parseOpaque(cursor, start).end, name, temporary };
}
