import type { MatchRecognize, SelectItem, TableSource } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { atListedColumn, isIdentifier, parseIdentifier, parseName } from './names.js';
import { parseOrderBy, parsePartitionBy } from './ordering.js';
import { parseSelectItem } from './select.js';

export function parseMatchRecognize(cursor: Cursor, input: TableSource): MatchRecognize {
  cursor.advance();
  cursor.expect('(');
  const partitionBy = parsePartitionBy(cursor);
  const orderBy = cursor.at('ORDER') ? parseOrderBy(cursor) : [];
  const measures = cursor.accept('MEASURES') ? cursor.list(parseMeasure) : [];
  const allRows = cursor.acceptAll('ALL', 'ROWS', 'PER', 'MATCH');
  cursor.acceptAll('ONE', 'ROW', 'PER', 'MATCH');
  if (cursor.acceptAll('AFTER', 'MATCH', 'SKIP')) skipSkipTarget(cursor);
  cursor.expect('PATTERN');
  cursor.skipParenthesized(() => !cursor.at('PERMUTE'));
  if (cursor.accept('WITHIN')) parseExpression(cursor);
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
    allRows,
    definitions,
  };
}

function parseMeasure(cursor: Cursor): SelectItem {
  if (isIdentifier(cursor.peek())) cursor.acceptOneOf('RUNNING', 'FINAL');
  return parseSelectItem(cursor);
}

function skipSkipTarget(cursor: Cursor): void {
  if (cursor.acceptAll('PAST', 'LAST', 'ROW') || cursor.acceptAll('TO', 'NEXT', 'ROW')) return;
  cursor.expect('TO');
  if (cursor.peek().key !== 'PATTERN') cursor.acceptOneOf('FIRST', 'LAST');
  parseName(cursor);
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
