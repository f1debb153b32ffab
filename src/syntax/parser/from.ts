import type { Alias, Expression, FromItem, Join, Query, TableSource } from '../tree/index.js';
import { parseCall } from './calls.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { logJoinSlips, logSourceSlips } from './from-slips.js';
import { QUERY_STARTS } from '../keywords.js';
import { parseMatchRecognize } from './match-recognize.js';
import { parseAliasName, parseColumnNames, parseName } from './names.js';
import { atQueryContinuation, parseQuery } from './queries.js';

/** A SELECT's own FROM is no level of nesting, but one in parentheses is. */
export function parseFrom(cursor: Cursor, levels = 0): FromItem {
  const outer = cursor.enter(levels);
  let left: FromItem = parseTableSource(cursor);
  for (; ; cursor.grow()) {
    const natural = cursor.accept('NATURAL');
    const type = parseJoinType(cursor) ?? (natural ? cursor.expected('JOIN') : undefined);
    if (!type) break;
    const keyword = cursor.previous;
    const right = parseTableSource(cursor);
    const on = type !== 'comma' && cursor.accept('ON') ? parseExpression(cursor) : undefined;
    const using = !on && cursor.accept('USING') ? parseColumnNames(cursor) : undefined;
    left = { kind: 'join', start: left.start, end: cursor.end, type, natural, left, right, on, using };
    logJoinSlips(left, keyword, cursor.log);
  }
  cursor.leave(outer, levels);
  return left;
}

function parseJoinType(cursor: Cursor): Join['type'] | undefined {
  if (cursor.accept(',')) return 'comma';
  if (cursor.accept('JOIN')) return 'inner';
  if (cursor.acceptAll('CROSS', 'APPLY')) return 'cross';
  if (cursor.acceptAll('OUTER', 'APPLY')) return 'left';
  const side = cursor.acceptOneOf('INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL');
  if (!side) return undefined;
  if (side !== 'INNER' && side !== 'CROSS') cursor.accept('OUTER');
  cursor.expect('JOIN');
  return side.toLowerCase() as Join['type'];
}

function parseTableSource(cursor: Cursor): TableSource {
  const isLateral = cursor.at('LATERAL');
  let source = parseTablePrimary(cursor);
  for (; ; cursor.grow()) {
    const { start } = source;
    if (cursor.acceptAll('FOR', 'SYSTEM_TIME')) {
      if (source.alias)
        cursor.log.add({ span: source.alias, message: 'the alias must come after FOR SYSTEM_TIME AS OF …' });
      const asOf = parseAsOf(cursor);
      source = { ...source, asOf, end: cursor.end };
    } else if (cursor.at('MATCH_RECOGNIZE')) source = parseMatchRecognize(cursor, source);
    else if (skipReshaping(cursor)) source = { kind: 'reshaped', start, end: cursor.end, input: source };
    else {
      const alias = source.alias ? undefined : parseAlias(cursor);
      if (!alias) break;
      source = Object.assign(source, { alias, end: alias.end });
    }
  }
  logSourceSlips(source, isLateral, cursor.log);
  return source;
}

function parseAsOf(cursor: Cursor): Expression {
  cursor.expect('AS');
  cursor.expect('OF');
  return parseExpression(cursor);
}

function skipReshaping(cursor: Cursor): boolean {
  if (cursor.accept('TABLESAMPLE')) cursor.expectOneOf('BERNOULLI', 'SYSTEM', 'SUBSTITUTE');
  else if (cursor.at('PIVOT', '(') || cursor.at('UNPIVOT', '(')) cursor.advance();
  else if (!cursor.acceptAll('UNPIVOT', 'INCLUDE', 'NULLS') && !cursor.acceptAll('UNPIVOT', 'EXCLUDE', 'NULLS'))
    return false;
  cursor.skipParenthesized();
  if (cursor.accept('REPEATABLE')) cursor.skipParenthesized();
  return true;
}

function parseAlias(cursor: Cursor): Alias | undefined {
  const { start } = cursor.token;
  const name = parseAliasName(cursor);
  if (!name) return undefined;
  const columns = cursor.at('(') ? parseColumnNames(cursor) : undefined;
  return { start, end: cursor.end, name, columns };
}

function parseTablePrimary(cursor: Cursor): TableSource {
  const { start } = cursor.token;
  const lateral = cursor.accept('LATERAL');
  if (cursor.accept('(')) return parseParentheses(cursor, start, lateral);
  const wrapped = cursor.accept('TABLE');
  if (wrapped) cursor.expect('(');
  const name = parseName(cursor);
  if (!wrapped && !cursor.at('(')) {
    const hint = cursor.takeHint();
    return { kind: 'namedTable', start, end: cursor.end, name, hint };
  }
  const call = parseCall(cursor, name);
  if (wrapped) cursor.expect(')');
  const ordinality = cursor.acceptAll('WITH', 'ORDINALITY');
  return { kind: 'functionTable', start, end: cursor.end, call, wrapped, ordinality };
}

function parseParentheses(cursor: Cursor, start: number, lateral: boolean): TableSource {
  const open = cursor.previous.start;
  let inner: Query;
  if (QUERY_STARTS.has(cursor.token.key) && !cursor.at('TABLE', '(')) inner = parseQuery(cursor);
  else {
    const item = parseFrom(cursor, 1);
    // Whether `((SELECT …) …` is a join or a query shows only now.
    if (item.kind !== 'derivedTable' || item.alias || !(cursor.at(')') || atQueryContinuation(cursor))) {
      return { kind: 'parenthesizedJoin', start, end: cursor.expect(')').end, inner: item };
    }
    inner = parseQuery(cursor, item.query);
  }
  const { end } = cursor.expect(')');
  return { kind: 'derivedTable', start, end, lateral, query: { kind: 'parenthesizedQuery', start: open, end, inner } };
}
