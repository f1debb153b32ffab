import type { Finding } from '../source/diagnostic.js';
import { sorted } from '../source/lists.js';
import type { Span } from '../source/span.js';
import { Lexer } from './lexer.js';
import { Cursor, ParseFailure } from './parser/cursor.js';
import { STATEMENT_STARTS } from './keywords.js';
import { atUnseparatedStatement, skipBrokenStatement, startsLine } from './parser/statement-starts.js';
import { parseStatement } from './parser/statements.js';
import type { Script, Statement } from './tree/index.js';

/** If they are optional, a statement that starts a line ends the one before. */
export type Semicolons = 'required' | 'optional';

/** Reads every statement. One with an error is kept as `invalid`, and reading goes on after it. */
export function parseScript(text: string, semicolons: Semicolons = 'required'): Script {
  const lexer = new Lexer(text);
  const cursor = new Cursor(text, lexer, semicolons === 'optional');
  const statements: Statement[] = [];
  const errors: Finding[] = [];
  const prompts = new Map<number, Span>();
  const { log } = cursor;
  let inHiveDialect = false;
  while (cursor.token.kind !== 'end') {
    if (cursor.accept(';')) continue;
    const { start } = cursor.token;
    if (cursor.acceptAll('FLINK', 'SQL', '>')) {
      prompts.set(cursor.token.start, { start, end: cursor.end });
      continue;
    }
    try {
      cursor.startStatement();
      const statement = parseStatement(cursor);
      // An opaque statement that stops short of a semicolon needs none.
      if (statement.kind !== 'opaque' && !cursor.atStatementEnd() && !atUnseparatedStatement(cursor)) {
        if (!atNewStatement(cursor)) cursor.expected('the end of the statement');
        if (semicolons === 'required') errors.push(missingSemicolon(cursor));
      }
      statements.push(statement);
      if (inHiveDialect || log.isHive) log.dropAllFrom(start);
      inHiveDialect = isHiveDialectAfter(statement) ?? inHiveDialect;
    } catch (failure) {
      if (!(failure instanceof ParseFailure)) throw failure;
      errors.push({ rule: failure.rule, severity: 'error', ...failure.problem });
      log.dropAllFrom(start);
      skipBrokenStatement(cursor, start);
      statements.push({ kind: 'invalid', start, end: cursor.end });
    }
  }
  const slips = sorted(log.slips, (a, b) => a.start - b.start);
  return { text, statements, trivia: lexer.trivia, errors, prompts, slips, keywordNames: log.keywordNames };
}

/** Undefined if the statement leaves the dialect as it is. */
function isHiveDialectAfter(statement: Statement): boolean | undefined {
  if (statement.kind !== 'set' && statement.kind !== 'reset') return undefined;
  if (statement.key !== undefined && statement.key !== 'table.sql-dialect') return undefined;
  return statement.kind === 'set' && statement.value.toLowerCase() !== 'default';
}

function atNewStatement(cursor: Cursor): boolean {
  return cursor.at('END') || (STATEMENT_STARTS.has(cursor.token.key) && startsLine(cursor));
}

function missingSemicolon(cursor: Cursor): Finding {
  const message = `a semicolon is missing before ${cursor.token.key}`;
  return { rule: 'syntax', severity: 'error', span: cursor.previous, message, fix: 'end this statement with ;' };
}
