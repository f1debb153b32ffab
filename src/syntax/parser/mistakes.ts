import type { Problem } from '../../source/diagnostic.js';
import type { Token } from '../lexer.js';
import type { Cursor } from './cursor.js';
import { RESERVED } from '../keywords.js';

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

/** Says why the next token cannot stand here. Where it shows a common slip, the message names the slip. */
export function describeMistake(cursor: Cursor, expected: string): Problem {
  const { token, previous } = cursor;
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
  const message = `expected ${expected}, found ${quoted(cursor, token)}`;
  if (previous.key === ',' && (token.key === ')' || (RESERVED.has(token.key) && cursor.peek().key !== ','))) {
    return { span: token, message: `${message} after a comma`, fix: 'remove the comma' };
  }
  if (RESERVED.has(token.key) && /name|expression/.test(expected)) {
    return { span: token, message, fix: `if it is a name, write it in back quotes: \`${cursor.textOf(token)}\`` };
  }
  return { span: token, message };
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
