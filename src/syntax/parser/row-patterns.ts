import type { PatternPart, Quantifier } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseAnyWord } from './names.js';

/** What stands in the parentheses after PATTERN. Flink runs only a list of variables, so the rest is kept as symbols. */
export function parseRowPattern(cursor: Cursor): PatternPart[] {
  const parts: PatternPart[] = [];
  cursor.expect('(');
  for (let open = 0; open > 0 || !cursor.at(')');) {
    if (cursor.atStatementEnd()) cursor.expected('")"');
    const { kind, key, start, end } = cursor.token;
    const [before, last] = [parts.at(-2), parts.at(-1)];
    open += Number(key === '(') - Number(key === ')');
    if ((kind === 'word' && key !== 'PERMUTE' && key !== '$') || kind === 'quoted') {
      const name = parseAnyWord(cursor);
      const quantifier = parseQuantifier(cursor);
      parts.push({ kind: 'patternVariable', start, end: cursor.end, name, quantifier });
    } else if (key === ')' && isOpening(before) && last?.kind === 'patternVariable' && !last.quantifier) {
      cursor.advance();
      const quantifier = parseQuantifier(cursor);
      parts.splice(-2, 2, { ...last, start: before?.start ?? start, end: cursor.end, quantifier });
    } else parts.push({ kind: 'patternSymbol', start, end, symbol: cursor.advance().key });
  }
  cursor.advance();
  return parts;
}

function isOpening(part: PatternPart | undefined): boolean {
  return part?.kind === 'patternSymbol' && part.symbol === '(';
}

const COUNTS = /^\{(?:(\d+)|(\d*),(\d*))\}$/;

function parseQuantifier(cursor: Cursor): Quantifier | undefined {
  const { start } = cursor.token;
  const sign = cursor.acceptOneOf('*', '+', '?');
  const counts = sign ? { least: sign === '+' ? 1 : 0, most: sign === '?' ? 1 : undefined } : parseCounts(cursor);
  if (!counts) return undefined;
  const reluctant = cursor.accept('?');
  return { start, end: cursor.end, ...counts, reluctant };
}

function parseCounts(cursor: Cursor): Pick<Quantifier, 'least' | 'most'> | undefined {
  let text = '';
  for (let length = 1; cursor.at('{') && length <= 5; length++) {
    text += cursor.textOf(cursor.peek(length - 1));
    const [all, exact, least = exact, most = exact] = COUNTS.exec(text) ?? [];
    if (!all) continue;
    while (length--) cursor.advance();
    return { least: least ? Number(least) : undefined, most: most ? Number(most) : undefined };
  }
  return undefined;
}
