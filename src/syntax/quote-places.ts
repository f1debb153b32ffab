import { wordSet } from './keywords.js';
import type { Token } from './lexer.js';

/** Text in double quotes, in a statement that cannot be parsed. */
export interface QuotePlace {
  readonly token: Token;
  /**
   * Only a `name` or only a `string` can stand there, or else either can. A `subject` starts an item, a condition or
   * a call's arguments, as a column mostly does. An `object` is what it is compared or combined with.
   */
  readonly role: 'name' | 'string' | 'subject' | 'object';
  /** The key of the token after it. */
  readonly next: string;
}

/** A pair of parentheses or brackets, or the statement itself. */
interface Level {
  /** The key of the token before it. */
  readonly owner: string;
  /** The last keyword in it that starts a clause. */
  clause: string;
}

const CLAUSES = wordSet('SELECT FROM JOIN ON WHERE BY HAVING VALUES');
const BEFORE_A_STRING = wordSet('COMMENT DATE ESCAPE INTERVAL TIME TIMESTAMP');
const BEFORE_A_NAME = wordSet('. AS CATALOG EXISTS FOR INTO OVERWRITE TABLE USE VIEW WITH');
const BEFORE_A_SUBJECT = wordSet('AND BY CASE DISTINCT HAVING NOT ON OR SELECT WHEN WHERE');
const LISTS_OF_NAMES = wordSet('DESCRIPTOR KEY USING');

/** Also gives the token that names each table that the statement reads. */
export function quotePlaces(text: string, tokens: readonly Token[]): { places: QuotePlace[]; tables: Token[] } {
  const keyAt = (index: number): string => tokens[index]?.key ?? '';
  const defines =
    keyAt(0) === 'CREATE' ? ['TABLE', 'FUNCTION'].find((key) => [1, 2, 3].some((at) => keyAt(at) === key)) : '';
  const levels: Level[] = [{ owner: '', clause: '' }];

  const namesTable = (index: number, { clause }: Level): boolean =>
    (clause === 'FROM' || clause === 'JOIN' || clause === 'ON') && /^(?:FROM|JOIN|,)$/.test(keyAt(index - 1));

  const roleOf = (index: number, level: Level): QuotePlace['role'] => {
    const [before, after] = [keyAt(index - 1), keyAt(index + 1)];
    const startsItem = before === '(' || before === ',';
    const isOption = !level.clause && /^(?:WITH|SET)$/.test(level.owner);
    if (isOption || BEFORE_A_STRING.has(before) || keyAt(index - 2) === 'METADATA') return 'string';
    if (defines === 'FUNCTION') return before === 'AS' || before === 'JAR' ? 'string' : 'name';
    const amongColumns = defines === 'TABLE' && levels.length === 2 && !level.clause && !levels[0]?.clause;
    if (amongColumns && before === 'AS') return 'subject';
    if (after === '.' || BEFORE_A_NAME.has(before) || namesTable(index, level)) return 'name';
    if (startsItem && (amongColumns || LISTS_OF_NAMES.has(level.owner))) return 'name';
    if (level.owner === 'IN' && !level.clause) return 'object';
    if (before === ',') return level.clause === 'SELECT' || level.clause === 'BY' ? 'subject' : 'object';
    if (before === '(') return level.owner === 'VALUES' || levels.at(-2)?.clause === 'VALUES' ? 'object' : 'subject';
    // After a whole expression it is an alias, or a comma is missing.
    return BEFORE_A_SUBJECT.has(before) || before === '' || before === ')' ? 'subject' : 'object';
  };

  const places: QuotePlace[] = [];
  const tables: Token[] = [];
  tokens.forEach((token, index) => {
    const level = levels.at(-1) as Level;
    const { key, start, end } = token;
    if (text[start] === '"' && end - start > 1)
      places.push({ token, role: roleOf(index, level), next: keyAt(index + 1) });
    if (key !== '(' && key !== 'TABLE' && (keyAt(index - 1) === 'TABLE' || namesTable(index, level)))
      tables.push(token);
    if (key === '(' || key === '[') levels.push({ owner: keyAt(index - 1), clause: '' });
    else if ((key === ')' || key === ']') && levels.length > 1) levels.pop();
    // FROM is also a part of IS DISTINCT FROM, and of calls such as TRIM.
    else if (CLAUSES.has(key) && (key !== 'FROM' || (level.clause === 'SELECT' && keyAt(index - 1) !== 'DISTINCT')))
      level.clause = key;
  });
  return { places, tables };
}
