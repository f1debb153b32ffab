import { wordSet } from '../keywords.js';
import type { ColumnDefinition, CreateTable, Identifier } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseDataType } from './data-types.js';
import { parseExpression } from './expressions.js';
import { parseOneString } from './literals.js';
import {
  atListedColumn,
  parseAnyWord,
  parseIdentifier,
  parseName,
  parseOptionWord,
  skipListedColumns,
} from './names.js';
import { parseQuery } from './queries.js';
import { atUnseparatedStatement } from './statement-starts.js';

export type TableElements = {
  columns: ColumnDefinition[];
  elided: boolean;
  keyColumns: Identifier[];
  partitionedBy?: Identifier[];
  watermark?: CreateTable['watermark'];
  like?: CreateTable['like'];
  /** In ALTER TABLE, a column may also end the statement, or come before its place. */
  isAltered?: boolean;
};

const CLAUSE_ORDER = ['COMMENT', 'DISTRIBUTED', 'PARTITIONED', 'WITH', 'LIKE'];

const LIKE_PARTS = ['CONSTRAINTS', 'GENERATED', 'METADATA', 'OPTIONS', 'WATERMARKS'];

const HIVE_CLAUSES = wordSet('CLUSTERED LOCATION ROW STORED TBLPROPERTIES');

/** Reads from after the word TABLE. */
export function parseCreateTable(cursor: Cursor, start: number, temporary: boolean): CreateTable {
  const ifNotExists = cursor.acceptAll('IF', 'NOT', 'EXISTS');
  const name = parseName(cursor);
  const elements: TableElements = { columns: [], elided: false, keyColumns: [] };
  if (cursor.at('(')) cursor.parenthesizedList(() => parseElement(cursor, elements));
  let options: ReadonlyMap<string, string> = new Map();
  let latest = -1;
  while (!atUnseparatedStatement(cursor)) {
    const span = cursor.token;
    if (cursor.accept('WITH')) options = parseOptions(cursor);
    else if (cursor.accept('LIKE')) elements.like = parseLike(cursor);
    else if (cursor.acceptAll('PARTITIONED', 'BY')) elements.partitionedBy = skipListedColumns(cursor);
    else if (skipHiveClauses(cursor)) elements.elided = true;
    else if (!skipTableClause(cursor)) break;
    const place = CLAUSE_ORDER.indexOf(span.key);
    if (place >= 0 && place < latest) {
      const fix = 'the order is COMMENT, DISTRIBUTED, PARTITIONED BY, WITH, LIKE';
      cursor.log.add({ span, message: `${span.key} must come before ${CLAUSE_ORDER[latest]}`, fix });
    }
    latest = Math.max(latest, place);
  }
  const query = cursor.accept('AS') ? parseQuery(cursor) : undefined;
  for (const { name: column, type, computed } of query ? [] : elements.columns)
    if (!type && !computed) cursor.log.add({ span: column, message: `the column ${column.name} has no type` });
  const primaryKey = elements.keyColumns.map((column) => column.name);
  const { end } = cursor;
  return { kind: 'createTable', start, end, name, temporary, ifNotExists, options, query, primaryKey, ...elements };
}

export function parseElement(cursor: Cursor, elements: TableElements): void {
  const span = cursor.token;
  const standsAlone = cursor.peek().key === ',' || cursor.peek().key === ')';
  if (cursor.at('...') || (cursor.token.kind === 'placeholder' && standsAlone)) {
    cursor.advance();
    elements.elided = true;
  } else if (cursor.acceptAll('WATERMARK', 'FOR')) {
    if (elements.watermark) cursor.log.add({ span, message: 'this table has a watermark already', fix: 'keep one' });
    const column = parseName(cursor);
    cursor.expect('AS');
    elements.watermark = { column, expression: parseExpression(cursor) };
  } else if (cursor.acceptAll('PERIOD', 'FOR', 'SYSTEM_TIME')) {
    const fix = 'remove it: any table with a primary key and a watermark has versions';
    cursor.log.add({ span, message: 'Flink has no PERIOD FOR SYSTEM_TIME', fix });
    if (cursor.at('(')) cursor.skipParenthesized();
  } else if (!acceptConstraint(cursor, elements)) elements.columns.push(parseColumn(cursor, elements));
}

function parseColumn(cursor: Cursor, elements: TableElements): ColumnDefinition {
  const name = parseAnyWord(cursor);
  const computed = cursor.accept('AS') ? parseExpression(cursor) : undefined;
  // CREATE TABLE … AS may list bare names.
  const type = computed || cursor.at(',') || cursor.at(')') ? undefined : parseDataType(cursor);
  let metadata: ColumnDefinition['metadata'];
  if (cursor.accept('METADATA')) {
    const key = cursor.accept('FROM') ? parseOneString(cursor) : undefined;
    metadata = { key, virtual: cursor.accept('VIRTUAL') };
  }
  while (acceptConstraint(cursor, elements, name) || skipComment(cursor));
  if (!elements.isAltered && !cursor.at(',') && !cursor.at(')')) cursor.expected('"," or ")"');
  return { start: name.start, end: cursor.end, name, type, computed, metadata };
}

/** `column` is the one whose definition it stands in. */
function acceptConstraint(cursor: Cursor, { keyColumns }: TableElements, column?: Identifier): boolean {
  if (cursor.accept('CONSTRAINT')) parseIdentifier(cursor);
  const span = cursor.token;
  const isPrimary = cursor.acceptAll('PRIMARY', 'KEY');
  if (!isPrimary && !cursor.accept('UNIQUE')) return false;
  if (!isPrimary) cursor.log.add({ span, message: 'Flink has no UNIQUE constraint', fix: 'remove it' });
  else if (keyColumns.length) {
    const fix = 'keep one, with all of its columns: PRIMARY KEY (a, b) NOT ENFORCED';
    cursor.log.add({ span, message: 'this table has a primary key already', fix });
  }
  if (cursor.accept('(')) {
    while (!cursor.accept(')')) {
      if (cursor.at('(')) cursor.skipParenthesized();
      else if (cursor.accept(',') || cursor.accept('...')) continue;
      else if (isPrimary) keyColumns.push(parseAnyWord(cursor));
      else parseAnyWord(cursor);
    }
  } else if (isPrimary && column !== undefined) keyColumns.push(column);
  if (cursor.acceptAll('NOT', 'ENFORCED')) return true;
  const { end } = cursor;
  const isEnforced = cursor.accept('ENFORCED');
  if (isPrimary) {
    cursor.log.add({
      span: { start: span.start, end: cursor.end },
      message: 'a primary key must be NOT ENFORCED',
      detail: 'Flink does not own the rows, so it takes the key on trust.',
      fix: 'end it with NOT ENFORCED',
      edits: isEnforced ? undefined : [{ start: end, end, text: ' NOT ENFORCED' }],
    });
  }
  return true;
}

export function skipComment(cursor: Cursor): boolean {
  if (!cursor.accept('COMMENT')) return false;
  parseOneString(cursor);
  return true;
}

/** Clauses that say how rows are stored or refreshed, which no query can see. */
function skipTableClause(cursor: Cursor): boolean {
  if (cursor.accept('DISTRIBUTED')) {
    if (cursor.accept('BY')) {
      cursor.acceptOneOf('HASH', 'RANGE');
      cursor.skipParenthesized(atListedColumn);
    }
    if (cursor.accept('INTO')) {
      parseExpression(cursor);
      cursor.expect('BUCKETS');
    }
  } else if (cursor.acceptAll('FRESHNESS', '=')) parseExpression(cursor);
  else if (cursor.acceptAll('REFRESH_MODE', '=')) parseOptionWord(cursor);
  else if (cursor.acceptAll('START_MODE', '=')) {
    parseOptionWord(cursor);
    if (cursor.at('(')) cursor.skipParenthesized();
  } else if (cursor.acceptAll('USING', 'CONNECTION')) parseName(cursor);
  else return skipComment(cursor);
  return true;
}

/** Scripts switch to the Hive dialect to create a sink. Its partition columns stand outside the column list. */
function skipHiveClauses(cursor: Cursor): boolean {
  if (!HIVE_CLAUSES.has(cursor.token.key)) return false;
  cursor.log.isHive = true;
  while (!cursor.atStatementEnd() && !cursor.at('AS', 'SELECT') && !cursor.at('AS', 'WITH')) {
    if (atUnseparatedStatement(cursor)) break;
    if (cursor.at('SELECT')) cursor.expected('";"');
    cursor.advance();
  }
  return true;
}

/** `('key' = 'value', …)`. A placeholder or `...` may stand for any number of options. */
export function parseOptions(cursor: Cursor): ReadonlyMap<string, string> {
  const options = new Map<string, string>();
  if (cursor.peek(0).kind === 'placeholder') {
    cursor.advance();
    return options;
  }
  cursor.expect('(');
  let separated = true;
  while (!cursor.at(')') || cursor.previous.key === ',') {
    if (cursor.at('...') || (cursor.token.kind === 'placeholder' && cursor.peek().key !== '=')) {
      cursor.advance();
      cursor.accept(',');
      separated = true;
      continue;
    }
    if (!separated) cursor.expected('"," or ")"');
    const key = parseOneString(cursor);
    cursor.expect('=');
    options.set(key, cursor.accept('...') ? '...' : parseOneString(cursor));
    separated = cursor.accept(',');
  }
  cursor.advance();
  return options;
}

function parseLike(cursor: Cursor): NonNullable<CreateTable['like']> {
  const table = parseName(cursor);
  const strategies = new Map<string, string>();
  if (cursor.accept('(')) {
    while (!cursor.accept(')')) {
      const strategy = cursor.expectOneOf('INCLUDING', 'EXCLUDING', 'OVERWRITING');
      strategies.set(parseOptionWord(cursor).name.toUpperCase(), strategy);
    }
  }
  const strategyOf = (part: string): string =>
    strategies.get(part) ?? strategies.get('ALL') ?? (part === 'OPTIONS' ? 'OVERWRITING' : 'INCLUDING');
  const copies = (part: string): boolean => strategyOf(part) !== 'EXCLUDING';
  return {
    table,
    copiesWatermark: copies('WATERMARKS'),
    copiesOptions: copies('OPTIONS'),
    copiesComputed: copies('GENERATED'),
    copiesMetadata: copies('METADATA'),
    copiesKey: copies('CONSTRAINTS'),
    protects: LIKE_PARTS.filter((part) => strategyOf(part) === 'INCLUDING'),
  };
}
