import type { Finding } from '../source/diagnostic.js';
import { Lexer } from './lexer.js';
import { Cursor, ParseFailure } from './parser/cursor.js';
import { STATEMENT_STARTS } from './keywords.js';
import { parseStatement } from './parser/statements.js';
import type { Script, Statement } from './tree/index.js';

/** Reads every statement. One with an error is kept as `invalid`, and reading goes on after it. */
export function parseScript(text: string): Script {
  const lexer = new Lexer(text);
  const cursor = new Cursor(text, lexer);
  const statements: Statement[] = [];
  const errors: Finding[] = [];
  while (cursor.token.kind !== 'end') {
    if (cursor.accept(';')) continue;
    const { start } = cursor.token;
    try {
      cursor.startStatement();
      const statement = parseStatement(cursor);
      // An opaque statement that stops short of a semicolon needs none.
      if (statement.kind !== 'opaque' && !cursor.atStatementEnd()) {
        if (!atNewStatement(cursor)) cursor.expected('the end of the statement');
        errors.push(missingSemicolon(cursor));
      }
      statements.push(statement);
    } catch (failure) {
      if (!(failure instanceof ParseFailure)) throw failure;
      errors.push({ rule: failure.rule, severity: 'error', ...failure.problem });
      while (!cursor.atStatementEnd() && (cursor.token.start === start || !atUnmistakableStatement(cursor)))
        cursor.advance();
      statements.push({ kind: 'invalid', start, end: cursor.end });
    }
  }
  return { text, statements, trivia: lexer.trivia, errors };
}

function atNewStatement(cursor: Cursor): boolean {
  const startsLine = /[\r\n]/.test(cursor.text.slice(cursor.end, cursor.token.start));
  return cursor.at('END') || (startsLine && STATEMENT_STARTS.has(cursor.token.key));
}

/** SELECT and WITH are not among these: after an error they may be the middle of the broken statement. */
function atUnmistakableStatement(cursor: Cursor): boolean {
  const opens = cursor.at('INSERT', 'INTO') || ['TABLE', 'VIEW', 'TEMPORARY'].some((next) => cursor.at('CREATE', next));
  return opens && atNewStatement(cursor);
}

function missingSemicolon(cursor: Cursor): Finding {
  const message = `a semicolon is missing before ${cursor.token.key}`;
  return { rule: 'syntax', severity: 'error', span: cursor.previous, message, fix: 'end this statement with ;' };
}
