import { wordSet } from '../keywords.js';
import { tokensIn } from '../lexer.js';
import type { Cursor } from './cursor.js';

const OBJECTS = 'CATALOG DATABASE FUNCTION MATERIALIZED MODEL TABLE TEMPORARY VIEW';

/** First words that are also names or clauses, each with the second words that show a statement. */
const OPENINGS: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    ADD: 'JAR',
    ALTER: OBJECTS,
    ANALYZE: 'TABLE',
    BEGIN: 'STATEMENT',
    COMPILE: 'AND PLAN',
    DELETE: 'FROM',
    DROP: OBJECTS,
    EXECUTE: 'INSERT PLAN SELECT STATEMENT WITH',
    LOAD: 'MODULE',
    REMOVE: 'JAR',
    REPLACE: 'TABLE',
    STOP: 'JOB',
    TRUNCATE: 'TABLE',
    UNLOAD: 'MODULE',
    UPSERT: 'INTO',
  }).map(([first, seconds]) => [first, wordSet(seconds)]),
);

const ALWAYS_OPEN = wordSet('CREATE END EXPLAIN INSERT SELECT USE');
const OPEN_BEFORE_A_NAME = wordSet('CALL DESC DESCRIBE SHOW UPDATE WITH');
const LEAD_INTO_A_QUERY = wordSet('( ALL AS DISTINCT EXCEPT EXPLAIN FOR INTERSECT MINUS SHOW UNION');

export function startsLine(cursor: Cursor): boolean {
  return /[\r\n]/.test(cursor.text.slice(cursor.end, cursor.token.start));
}

/** Where semicolons are optional: whether a statement starts here, at the start of a line. */
export function atUnseparatedStatement(cursor: Cursor): boolean {
  return (
    cursor.optionalSemicolons &&
    opensStatement(cursor) &&
    !LEAD_INTO_A_QUERY.has(cursor.previous.key) &&
    startsLine(cursor)
  );
}

function opensStatement(cursor: Cursor): boolean {
  const { key } = cursor.token;
  if (ALWAYS_OPEN.has(key) || cursor.at('FLINK', 'SQL')) return true;
  if (key === 'SET' || key === 'RESET') return cursor.peek().key !== '(';
  if (!OPEN_BEFORE_A_NAME.has(key)) return OPENINGS.get(key)?.has(cursor.peek().key) ?? false;
  const next = cursor.peek();
  return next.kind === 'quoted' || (next.kind === 'word' && next.key !== 'FROM');
}

/** After an error in the statement that begins at `start`, goes on to the next statement. */
export function skipBrokenStatement(cursor: Cursor, start: number): void {
  let depth = 0;
  let hadSelect = false;
  const count = ({ key }: { key: string }): void => {
    depth += key === '(' ? 1 : key === ')' ? -1 : 0;
    hadSelect ||= key === 'SELECT' && depth <= 0;
  };
  if (cursor.optionalSemicolons) tokensIn(cursor.text, { start, end: cursor.end }).forEach(count);
  const atNext = (): boolean => {
    if (!cursor.optionalSemicolons) return atUnmistakableStatement(cursor);
    if (!atUnseparatedStatement(cursor) || cursor.at('END')) return false;
    if (!cursor.at('SELECT') && !cursor.at('WITH')) return true;
    // A query may also be the rest of the broken statement.
    return depth <= 0 && (hadSelect || /\n[ \t\r]*\n/.test(cursor.text.slice(cursor.end, cursor.token.start)));
  };
  while (!cursor.atStatementEnd() && (cursor.token.start === start || !atNext())) count(cursor.advance());
}

function atUnmistakableStatement(cursor: Cursor): boolean {
  const opens = cursor.at('INSERT', 'INTO') || ['TABLE', 'VIEW', 'TEMPORARY'].some((next) => cursor.at('CREATE', next));
  return opens && startsLine(cursor);
}
