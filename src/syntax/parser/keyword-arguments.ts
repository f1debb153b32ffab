import type { Expression, Keyword } from '../tree/index.js';
import type { Cursor } from './cursor.js';
import { parseDataType } from './data-types.js';
import { parseAbove, parseExpression, Precedence } from './expressions.js';
import { wordSet } from '../keywords.js';

/** Calls whose first argument is a time unit and not a column. */
const UNIT_FIRST = wordSet('EXTRACT TIMESTAMPADD TIMESTAMPDIFF');

const JSON_WORDS = `NULL ABSENT ON EMPTY ERROR DEFAULT TRUE FALSE UNKNOWN FORMAT JSON ENCODING UTF8 UTF16 UTF32 RETURNING`;
const JSON_OBJECT_WORDS = wordSet(`${JSON_WORDS} VALUE IS :`);
const JSON_PATH_WORDS = wordSet(`${JSON_WORDS} WITH WITHOUT CONDITIONAL UNCONDITIONAL ARRAY OBJECT WRAPPER`);

/** For each call with a syntax of its own, the words that can follow an argument. */
const SEPARATORS: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  ...[...UNIT_FIRST].map((key) => [key, wordSet('FROM')] as const),
  ['SUBSTRING', wordSet('FROM FOR')],
  ['OVERLAY', wordSet('PLACING FROM FOR')],
  ['POSITION', wordSet('IN FROM')],
  ['TRIM', wordSet('FROM')],
  ['FLOOR', wordSet('TO')],
  ['CEIL', wordSet('TO')],
  ['CEILING', wordSet('TO')],
  ['CONVERT', wordSet('USING')],
  ...['JSON_OBJECT', 'JSON_OBJECTAGG', 'JSON_ARRAY', 'JSON_ARRAYAGG'].map((key) => [key, JSON_OBJECT_WORDS] as const),
  ...['JSON_VALUE', 'JSON_QUERY', 'JSON_EXISTS'].map((key) => [key, JSON_PATH_WORDS] as const),
]);

/** Separators that an expression follows, and those that one more keyword follows. */
const BEFORE_EXPRESSION = wordSet('FROM FOR PLACING IN VALUE IS : DEFAULT');
const BEFORE_KEYWORD = wordSet('TO USING');

export function takeKeyword(cursor: Cursor): Keyword {
  const token = cursor.advance();
  return { kind: 'keyword', start: token.start, end: token.end, word: token.key };
}

/** The arguments of EXTRACT, TRIM, JSON_OBJECT and their like, keywords among them. Undefined for other calls. */
export function parseKeywordArguments(cursor: Cursor, key: string): Expression[] | undefined {
  const separators = SEPARATORS.get(key);
  if (!separators) return undefined;
  const args: Expression[] = [];
  // IN would be taken for an operator in POSITION(a IN b).
  const pushValue = (): number =>
    args.push(key === 'POSITION' ? parseAbove(cursor, Precedence.like) : parseExpression(cursor));
  const pushWord = (): number =>
    args.push(cursor.token.kind === 'word' ? takeKeyword(cursor) : cursor.expected('a keyword'));
  do {
    if (atLeadingKeyword(cursor, key)) args.push(takeKeyword(cursor));
    if (UNIT_FIRST.has(key) && args.length === 0 && cursor.token.kind === 'word') pushWord();
    else if (!atOmittedValue(cursor, key)) pushValue();
    while (separators.has(cursor.token.key)) {
      const separator = takeKeyword(cursor);
      if (separator.word === 'RETURNING') {
        const type = parseDataType(cursor);
        args.push({ ...separator, end: type.end, word: `RETURNING ${cursor.textOf(type).toUpperCase()}` });
        continue;
      }
      args.push(separator);
      if (BEFORE_EXPRESSION.has(separator.word)) pushValue();
      else if (BEFORE_KEYWORD.has(separator.word)) pushWord();
    }
  } while (cursor.accept(','));
  return args;
}

function atLeadingKeyword(cursor: Cursor, key: string): boolean {
  if (key === 'TRIM') return cursor.at('BOTH') || cursor.at('LEADING') || cursor.at('TRAILING');
  if (!key.startsWith('JSON_OBJECT') || !cursor.at('KEY')) return false;
  // In JSON_OBJECT(key VALUE v), `key` is a column.
  return cursor.peek().key !== 'VALUE' && cursor.peek().key !== ':';
}

function atOmittedValue(cursor: Cursor, key: string): boolean {
  if (key === 'TRIM') return cursor.at('FROM');
  return key.startsWith('JSON_') && (cursor.at('NULL', 'ON') || cursor.at('ABSENT', 'ON'));
}
