import type { Clause, GroupBy, GroupingConstruct, GroupingElement, Select, SelectItem } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { parseFrom } from './from.js';
import { parseAliasName, parseIdentifier } from './names.js';
import { parseWindowReference } from './ordering.js';

export function parseSelect(cursor: Cursor): Select {
  const { start } = cursor.expect('SELECT');
  const distinct = cursor.acceptOneOf('DISTINCT', 'ALL') === 'DISTINCT';
  const items = cursor.list(parseSelectItem);
  const from = parseClause(cursor, 'FROM', parseFrom);
  const where = parseClause(cursor, 'WHERE', parseExpression);
  const groupBy = cursor.at('GROUP') ? parseGroupBy(cursor) : undefined;
  const having = parseClause(cursor, 'HAVING', parseExpression);
  const windows = parseClause(cursor, 'WINDOW', parseWindowDefinitions);
  const qualify = parseClause(cursor, 'QUALIFY', parseExpression);
  return { kind: 'select', start, end: cursor.end, distinct, items, from, where, groupBy, having, windows, qualify };
}

export function parseSelectItem(cursor: Cursor): SelectItem {
  const { start, end } = cursor.token;
  if (cursor.accept('*')) return { start, end, expression: { kind: 'star', start, end, qualifier: [] } };
  const expression = parseExpression(cursor);
  const alias = parseAliasName(cursor);
  return { start, end: cursor.end, expression, alias };
}

function parseClause<Body>(
  cursor: Cursor,
  keyword: string,
  parseBody: (cursor: Cursor) => Body,
): Clause<Body> | undefined {
  const { start } = cursor.token;
  if (!cursor.accept(keyword)) return undefined;
  const body = parseBody(cursor);
  return { start, end: cursor.end, body };
}

function parseWindowDefinitions(cursor: Cursor): NonNullable<Select['windows']>['body'] {
  return cursor.list(() => {
    const name = parseIdentifier(cursor);
    cursor.expect('AS');
    return { name, specification: parseWindowReference(cursor) };
  });
}

function parseGroupBy(cursor: Cursor): GroupBy {
  const { start } = cursor.advance();
  cursor.expect('BY');
  const distinct = cursor.acceptOneOf('DISTINCT', 'ALL') === 'DISTINCT' ? cursor.previous : undefined;
  if (cursor.previous.key !== 'BY') {
    const span = cursor.previous;
    cursor.log.add({ span, message: `GROUP BY cannot have ${span.key}`, fix: 'list each grouping set once' }, '1.17');
  }
  const elements = cursor.list(parseGroupingElement);
  if (cursor.at('WITH', 'ROLLUP') || cursor.at('WITH', 'CUBE')) {
    const { key, end } = cursor.peek();
    const span = { start: cursor.token.start, end };
    cursor.fail({ span, message: `Flink has no WITH ${key}`, fix: `write GROUP BY ${key} (…)` });
  }
  return { start, end: cursor.end, distinct, elements };
}

function parseGroupingElement(cursor: Cursor): GroupingElement {
  const { start } = cursor.token;
  if (cursor.at('GROUPING', 'SET')) {
    const span = { start, end: cursor.peek().end };
    cursor.fail({ span, message: 'GROUPING SET is a misspelling of GROUPING SETS', fix: 'write GROUPING SETS' });
  }
  const kind = parseConstructKind(cursor);
  if (!kind) return parseExpression(cursor);
  const outer = cursor.enter();
  const elements = cursor.parenthesizedList<GroupingElement>(
    kind === 'groupingSets' ? parseGroupingElement : parseKeys,
  );
  cursor.leave(outer);
  return { kind, start, end: cursor.end, elements };
}

function parseKeys(cursor: Cursor): GroupingElement {
  const span = cursor.token;
  if (!parseConstructKind(cursor)) return parseExpression(cursor);
  const message = 'ROLLUP and CUBE hold only keys and lists of keys';
  return cursor.fail({ span, message, fix: 'nest them in GROUPING SETS, or list them side by side' });
}

function parseConstructKind(cursor: Cursor): GroupingConstruct['kind'] | undefined {
  if (cursor.acceptAll('GROUPING', 'SETS')) return 'groupingSets';
  if (!cursor.at('ROLLUP', '(') && !cursor.at('CUBE', '(')) return undefined;
  return cursor.advance().key === 'CUBE' ? 'cube' : 'rollup';
}
