import type { Span } from '../../source/span.js';
import type { MatchRecognize, MatchSkip, SelectItem, TableSource } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { atListedColumn, isIdentifier, parseIdentifier, parseName } from './names.js';
import { parseOrderBy, parsePartitionBy } from './ordering.js';
import { parseRowPattern } from './row-patterns.js';
import { parseSelectItem } from './select.js';

export function parseMatchRecognize(cursor: Cursor, input: TableSource): MatchRecognize {
  cursor.advance();
  cursor.expect('(');
  const partitionBy = parsePartitionBy(cursor);
  const orderBy = cursor.at('ORDER') ? parseOrderBy(cursor) : [];
  const running: Span[] = [];
  const measures = cursor.accept('MEASURES') ? cursor.list(() => parseMeasure(cursor, running)) : [];
  const allRows = cursor.acceptAll('ALL', 'ROWS', 'PER', 'MATCH');
  cursor.acceptAll('ONE', 'ROW', 'PER', 'MATCH');
  const skip = cursor.acceptAll('AFTER', 'MATCH', 'SKIP') ? parseSkip(cursor) : undefined;
  cursor.expect('PATTERN');
  const pattern = parseRowPattern(cursor);
  const within = cursor.accept('WITHIN') ? parseExpression(cursor) : undefined;
  if (cursor.accept('SUBSET')) cursor.list(skipSubset);
  cursor.expect('DEFINE');
  const definitions = cursor.list(parseDefinition);
  const { end } = cursor.expect(')');
  return {
    kind: 'matchRecognize',
    start: input.start,
    end,
    input,
    partitionBy,
    orderBy,
    measures,
    running: running[0],
    allRows,
    skip,
    pattern,
    within,
    definitions,
  };
}

function parseMeasure(cursor: Cursor, running: Span[]): SelectItem {
  const { start, end } = cursor.token;
  if (isIdentifier(cursor.peek()) && cursor.acceptOneOf('RUNNING', 'FINAL') === 'RUNNING') running.push({ start, end });
  return parseSelectItem(cursor);
}

function parseSkip(cursor: Cursor): MatchSkip {
  const { start } = cursor.token;
  if (cursor.acceptAll('PAST', 'LAST', 'ROW')) return { start, end: cursor.end, to: 'past' };
  if (cursor.acceptAll('TO', 'NEXT', 'ROW')) return { start, end: cursor.end, to: 'next' };
  cursor.expect('TO');
  const isFirst = cursor.peek().key !== 'PATTERN' && cursor.acceptOneOf('FIRST', 'LAST') === 'FIRST';
  const variable = parseName(cursor);
  return { start, end: cursor.end, to: isFirst ? 'first' : 'last', variable };
}

function skipSubset(cursor: Cursor): void {
  parseIdentifier(cursor);
  cursor.expect('=');
  cursor.skipParenthesized(atListedColumn);
}

function parseDefinition(cursor: Cursor): SelectItem {
  const alias = parseIdentifier(cursor);
  cursor.expect('AS');
  const expression = parseExpression(cursor);
  return { start: alias.start, end: cursor.end, expression, alias };
}
