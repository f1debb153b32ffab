import type { Expression, Insert, Modify, Statement } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseAlter, parseCreate, parseDrop } from './definitions.js';
import { parseExpression } from './expressions.js';
import { OPAQUE_STARTS, QUERY_STARTS, wordSet } from '../keywords.js';
import { parseOneString } from './literals.js';
import { parseAliasName, parseName, skipListedColumns } from './names.js';
import { parseOpaque } from './opaque.js';
import { parseQuery } from './queries.js';
import { parseReset, parseSet, parseUse } from './session-statements.js';
import { removal } from './slip-log.js';

const EXPLAIN_DETAILS = wordSet('ESTIMATED_COST CHANGELOG_MODE JSON_EXECUTION_PLAN PLAN_ADVICE');

export function parseStatement(cursor: Cursor): Statement {
  const { start } = cursor.token;
  if (!skipPrefix(cursor)) return parseOpaque(cursor, start);
  const { key, kind } = cursor.token;
  if (cursor.acceptAll('STATEMENT', 'SET', 'BEGIN')) return { kind: 'opaque', start, end: cursor.end };
  // A template's own call, such as dbt's {{ config(…) }}, needs no semicolon.
  if (kind === 'placeholder') return { kind: 'opaque', start, end: cursor.advance().end };
  switch (key) {
    case 'INSERT':
    case 'UPSERT':
      return parseInsert(cursor, start);
    case 'UPDATE':
    case 'DELETE':
      return parseModify(cursor, start);
    case 'CREATE':
    case 'REPLACE':
      return parseCreate(cursor, start);
    case 'ALTER':
      return parseAlter(cursor, start);
    case 'DROP':
      return parseDrop(cursor, start);
    case 'SET':
      return parseSet(cursor, start);
    case 'RESET':
      return parseReset(cursor, start);
    case 'USE':
      return parseUse(cursor, start);
  }
  if (OPAQUE_STARTS.has(key)) return parseOpaque(cursor, start);
  if (key !== '(' && !QUERY_STARTS.has(key)) cursor.expected('a statement');
  const query = parseQuery(cursor);
  return { kind: 'query', start, end: cursor.end, query };
}

/** Skips EXPLAIN, EXECUTE and COMPILE PLAN. False if no statement follows them. */
function skipPrefix(cursor: Cursor): boolean {
  if (cursor.accept('EXPLAIN') && !cursor.acceptAll('PLAN', 'FOR')) {
    if (cursor.at('(') && EXPLAIN_DETAILS.has(cursor.peek().key)) cursor.skipParenthesized();
    while (EXPLAIN_DETAILS.has(cursor.token.key) || cursor.at(',')) cursor.advance();
  }
  if (cursor.accept('COMPILE')) {
    cursor.acceptAll('AND', 'EXECUTE');
    cursor.expect('PLAN');
    parseOneString(cursor);
    cursor.acceptAll('IF', 'NOT', 'EXISTS');
    cursor.expect('FOR');
  }
  return !(cursor.accept('EXECUTE') && cursor.at('PLAN'));
}

function parseInsert(cursor: Cursor, start: number): Insert {
  cursor.advance();
  const manner = cursor.expectOneOf('INTO', 'OVERWRITE');
  const overwrite = manner === 'OVERWRITE' ? { start: cursor.previous.start, end: cursor.end } : undefined;
  if (cursor.accept('TABLE')) {
    const span = cursor.previous;
    const message = `Flink has no INSERT ${manner} TABLE`;
    cursor.log.add({ span, message, fix: 'remove the word TABLE', edits: [removal(span, cursor.text)] });
  }
  const target = parseName(cursor);
  let columns: Insert['columns'];
  let partition: Insert['partition'];
  for (;;) {
    if (cursor.accept('PARTITION')) {
      if (columns) cursor.log.add({ span: cursor.previous, message: 'PARTITION must come before the list of columns' });
      const { start: opening } = cursor.previous;
      const listed = skipListedColumns(cursor, '=');
      partition = { start: opening, end: cursor.end, columns: listed };
    } else if (cursor.at('(') && cursor.peek().key !== '(' && !QUERY_STARTS.has(cursor.peek().key)) {
      columns = cursor.parenthesizedList(parseName);
    } else break;
  }
  const query = parseQuery(cursor);
  const span = cursor.token;
  const onConflict = cursor.acceptAll('ON', 'CONFLICT', 'DO') ? { start: span.start, end: span.end } : undefined;
  if (onConflict) {
    cursor.expectOneOf('ERROR', 'NOTHING', 'DEDUPLICATE');
    const fix = 'remove it, and a row replaces the one with the same key in the sink';
    cursor.log.add({ span, message: 'an INSERT cannot have ON CONFLICT', fix }, '2.3');
  }
  return { kind: 'insert', start, end: cursor.end, target, columns, partition, overwrite, onConflict, query };
}

function parseModify(cursor: Cursor, start: number): Modify {
  const deletes = cursor.advance().key === 'DELETE';
  if (deletes) cursor.expect('FROM');
  parseName(cursor);
  parseAliasName(cursor);
  const expressions: Expression[] = !deletes && cursor.accept('SET') ? cursor.list(parseExpression) : [];
  if (cursor.accept('WHERE')) expressions.push(parseExpression(cursor));
  return { kind: 'modify', start, end: cursor.end, expressions };
}
