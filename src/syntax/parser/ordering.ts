import type { Expression, OrderItem, WindowSpecification } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseAbove, parseExpression, Precedence } from './expressions.js';
import { takeKeyword } from './keyword-arguments.js';
import { wordSet } from '../keywords.js';
import { isIdentifier, parseIdentifier } from './names.js';

const SPECIFICATION_STARTS = wordSet('PARTITION ROWS RANGE');
const FRAME_WORDS = wordSet(`
  ROWS RANGE BETWEEN AND UNBOUNDED PRECEDING FOLLOWING CURRENT ROW EXCLUDE GROUP TIES NO OTHERS ALLOW DISALLOW PARTIAL`);
const BOUND = '(?:CURRENT ROW|(?:UNBOUNDED|_) (?:PRECEDING|FOLLOWING))';
const FRAME = new RegExp(`^(?:ROWS|RANGE) (?:BETWEEN ${BOUND} AND )?${BOUND}(?: (?:DIS)?ALLOW PARTIAL)?$`);

export function parseOrderBy(cursor: Cursor): OrderItem[] {
  cursor.expect('ORDER');
  cursor.expect('BY');
  return cursor.list(parseOrderItem);
}

export function parseOrderItem(cursor: Cursor): OrderItem {
  const expression = parseExpression(cursor);
  const descending = cursor.acceptOneOf('ASC', 'DESC') === 'DESC';
  const nulls = cursor.accept('NULLS') ? cursor.expectOneOf('FIRST', 'LAST') : undefined;
  return { start: expression.start, end: cursor.end, expression, descending, nulls };
}

export function parsePartitionBy(cursor: Cursor): Expression[] {
  if (!cursor.accept('PARTITION')) return [];
  cursor.expect('BY');
  return cursor.list(parseExpression);
}

/** A window's name, or its specification in parentheses. */
export function parseWindowReference(cursor: Cursor): WindowSpecification {
  const { start } = cursor.token;
  if (!cursor.accept('(')) {
    const base = parseIdentifier(cursor);
    return { start, end: base.end, base, partitionBy: [], orderBy: [], frame: [] };
  }
  const named = isIdentifier(cursor.token) && !SPECIFICATION_STARTS.has(cursor.token.key);
  const base = named ? parseIdentifier(cursor) : undefined;
  const partitionBy = parsePartitionBy(cursor);
  const orderBy = cursor.at('ORDER') ? parseOrderBy(cursor) : [];
  const frame = cursor.at('ROWS') || cursor.at('RANGE') ? parseFrame(cursor) : [];
  return { start, end: cursor.expect(')').end, base, partitionBy, orderBy, frame };
}

function parseFrame(cursor: Cursor): Expression[] {
  const frame: Expression[] = [];
  const { start, key } = cursor.token;
  while (!cursor.at(')')) {
    if (FRAME_WORDS.has(cursor.token.key)) frame.push(takeKeyword(cursor));
    else {
      frame.push(parseAbove(cursor, Precedence.and));
      if (!cursor.at('PRECEDING') && !cursor.at('FOLLOWING')) cursor.expected('PRECEDING or FOLLOWING');
    }
  }
  if (!FRAME.test(frame.map((part) => (part.kind === 'keyword' ? part.word : '_')).join(' '))) {
    const fix = `write ${key} BETWEEN … PRECEDING AND CURRENT ROW`;
    cursor.log.add({ span: { start, end: cursor.end }, message: 'Flink cannot read this frame', fix });
  }
  return frame;
}
