import type { Opaque } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { atUnseparatedStatement } from './statement-starts.js';

/** Skips to the semicolon. A query on the way is an error, or its group windows would be passed over in silence. */
export function parseOpaque(cursor: Cursor, start: number): Opaque {
  while (!cursor.atStatementEnd() && (cursor.token.start === start || !atUnseparatedStatement(cursor))) {
    const { token, previous } = cursor;
    const afterDot = previous.key === '.' || previous.key === '-';
    if ((token.key === 'SELECT' && !afterDot) || cursor.at('INSERT', 'INTO')) cursor.expected('";"');
    if (token.kind === 'invalid' && /^(\/\*|')/.test(cursor.textOf(token))) cursor.expected('";"');
    cursor.advance();
  }
  return { kind: 'opaque', start, end: cursor.end };
}
