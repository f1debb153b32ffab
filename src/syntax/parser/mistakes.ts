import type { Problem } from '../../source/diagnostic.js';
import type { Token } from '../lexer.js';
import type { Cursor } from './cursor.js';
import { describeForeignSyntax } from './foreign-syntax.js';
import { RESERVED, wordSet } from '../keywords.js';

const LOOKALIKES: Readonly<Record<string, string>> = {
  '‘': "'",
  '’': "'",
  '“': "'",
  '”': "'",
  '，': ',',
  '；': ';',
  '（': '(',
  '）': ')',
  '–': '-',
  '—': '--',
  '−': '-',
  '´': '`',
};

/** Of the words that the parser never takes for a name, those that people give to tables and columns. */
const LIKELY_NAMES = wordSet('GROUP LIKE LIMIT ORDER TABLE VALUES');
const AFTER_A_NAME = wordSet(', ) . = <> <= >= AS FROM WHERE GROUP ORDER JOIN ON IS');

/** Says why the next token cannot stand here. Where it shows a common slip, the message names the slip. */
export function describeMistake(cursor: Cursor, expected: string): Problem {
  const { token, previous } = cursor;
  const foreign = describeForeignSyntax(cursor, expected);
  if (foreign) return foreign;
  if (token.kind === 'invalid') return describeInvalid(token, cursor.textOf(token));
  if (cursor.atStatementEnd()) {
    const span = token.kind === 'end' ? { start: previous.end, end: previous.end } : token;
    return { span, message: `expected ${expected}, but the statement ends here` };
  }
  if (cursor.at('FLINK', 'SQL') && cursor.peek(2).key === '>') {
    const span = { start: token.start, end: cursor.peek(2).end };
    return { span, message: '"Flink SQL>" is the SQL client\'s prompt, not SQL', fix: 'remove the prompt' };
  }
  if (token.key === '...' || (token.key === '<' && cursor.peek().kind === 'word' && cursor.peek(2).key === '>')) {
    const span = token.key === '<' ? { start: token.start, end: cursor.peek(2).end } : token;
    return { span, message: `"${excerpt(cursor.textOf(span))}" is a blank to fill in: expected ${expected}` };
  }
  if (RESERVED.has(token.key) && isPlainlyAName(cursor, expected)) {
    const { start, end } = token;
    const text = `\`${cursor.textOf(token)}\``;
    const message = `${token.key} is a reserved word, and cannot be a name as it is`;
    return { span: token, message, fix: `write it in back quotes: ${text}`, edits: [{ start, end, text }] };
  }
  const message = `expected ${expected}, found ${quoted(cursor, token)}`;
  if (previous.key === ',' && (token.key === ')' || (RESERVED.has(token.key) && cursor.peek().key !== ','))) {
    return { span: token, message: `${message} after a comma`, fix: 'remove the comma' };
  }
  if (RESERVED.has(token.key) && /name|expression/.test(expected)) {
    return { span: token, message, fix: `if it is a name, write it in back quotes: \`${cursor.textOf(token)}\`` };
  }
  return { span: token, message };
}

/** Whether what follows a reserved word rules out the keyword, as in `SELECT id, order, …` or `FROM group;`. */
function isPlainlyAName(cursor: Cursor, expected: string): boolean {
  const next = cursor.peek();
  if (!/^an? (?:name|expression)$/.test(expected) || !LIKELY_NAMES.has(cursor.token.key)) return false;
  // A statement that breaks off at a clause's first word is unfinished.
  if (next.kind === 'end' || next.key === ';') return /^(?:FROM|BY|AS)$/.test(cursor.previous.key);
  return AFTER_A_NAME.has(next.key);
}

function describeInvalid(span: Token, text: string): Problem {
  if (text.startsWith('/*')) {
    return {
      span: { start: span.start, end: span.start + 2 },
      message: 'this comment is never closed',
      fix: 'end it with */',
    };
  }
  if (text.endsWith("'"))
    return { span, message: 'this string is never closed', fix: "end it with ', and write a quote inside it as ''" };
  if (text === '`') return { span, message: 'this back-quoted name is never closed' };
  if (text.startsWith('"')) {
    return { span, message: 'Flink SQL has no double quotes', fix: "write a string as 'text' and a name as `name`" };
  }
  const code = `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  const message = /\p{C}/u.test(text) ? `unexpected character ${code}` : `unexpected character ${text} (${code})`;
  const lookalike = LOOKALIKES[text];
  return lookalike ? { span, message, fix: `write the plain ${lookalike} in its place` } : { span, message };
}

function quoted(cursor: Cursor, token: Token): string {
  const text = excerpt(cursor.textOf(token));
  return token.kind === 'string' || token.kind === 'quoted' ? text : `"${text}"`;
}

function excerpt(text: string): string {
  const start = text.slice(0, 40).split(/[\r\n]/)[0] ?? '';
  return start === text ? text : `${start}…`;
}
