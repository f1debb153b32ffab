import type { Random } from '../../src/verify/rows/random.js';
import { listsIn, matchesInCode, replaced, type List, type Piece } from './pieces.js';
import {
  AGGREGATES,
  ALTERNATIVES,
  CONNECTORS,
  FOREIGN_FUNCTIONS,
  INTERVALS,
  LITERALS,
  NAMES,
  SCALAR_FUNCTIONS,
  TYPES,
} from './vocabulary.js';

/** One statement to change. */
export interface Subject {
  readonly sql: string;
  readonly random: Random;
  /** Of the sources that the script reads, in groups of one kind of type. */
  readonly columns: readonly (readonly string[])[];
}

/** Undefined if the statement has no place for it. */
type Change = (subject: Subject) => string | undefined;

export interface Mutation {
  readonly name: string;
  /** How often it is tried, against the others. */
  readonly weight: number;
  readonly target: 'query' | 'table';
  readonly change: Change;
}

type Rewrite = (text: string, subject: Subject) => string;

const inPieces =
  (find: (subject: Subject) => Piece[], rewrite: Rewrite): Change =>
  (subject) => {
    const pieces = find(subject);
    if (!pieces.length) return undefined;
    const piece = subject.random.pick(pieces);
    return replaced(subject.sql, piece, rewrite(piece.text, subject));
  };

const at = (pattern: RegExp, rewrite: Rewrite): Change => inPieces(({ sql }) => matchesInCode(sql, pattern), rewrite);

/** With its qualifier, if it has one. */
const atColumn = (rewrite: Rewrite): Change =>
  inPieces(
    ({ sql, columns }) =>
      matchesInCode(
        sql,
        new RegExp(`(?<![\\w.\`]|AS )(?:\\w+\\.)?(?:${columns.flat().join('|') || '$^'})(?![\\w\`])`, 'g'),
      ),
    rewrite,
  );

const inList =
  (owner: RegExp, rewrite: (items: string[], subject: Subject) => string[]): Change =>
  (subject) => {
    const lists = listsIn(subject.sql).filter((list) => owner.test(list.owner));
    if (!lists.length) return undefined;
    const { items }: List = subject.random.pick(lists);
    const changed = rewrite(
      items.map(({ text }) => text),
      subject,
    );
    const span = { start: items[0].start, end: items[items.length - 1].end };
    return replaced(subject.sql, span, changed.join(', '));
  };

const oneOf =
  (choices: readonly string[]): Rewrite =>
  (_, { random }) =>
    random.pick(choices);
const anyColumn = ({ random, columns }: Subject): string => (columns.length ? random.pick(columns.flat()) : '1');
const anyValue = (subject: Subject): string =>
  subject.random.chance(0.6) ? anyColumn(subject) : subject.random.pick(LITERALS);
const withName = (column: string, name: string): string => column.replace(/[^.]+$/, name);

const dropOne = (items: string[], { random }: Subject): string[] => {
  const dropped = random.below(items.length);
  return items.filter((_, index) => index !== dropped);
};
const dropOneOfMany = (items: string[], subject: Subject): string[] =>
  items.length > 1 ? dropOne(items, subject) : items;
const swapTwo = (items: string[], { random }: Subject): string[] => {
  const [a, b] = [random.below(items.length), random.below(items.length)];
  return items.map((item, index) => (index === a ? items[b] : index === b ? items[a] : item));
};

const dropClause: Change = ({ sql, random }) => {
  const clauses = listsIn(sql).filter(
    ({ owner, items }) => /^(?:WHERE|HAVING|LIMIT|\w+ BY)$/.test(owner) && !sql.endsWith('(WHERE ', items[0].start),
  );
  if (!clauses.length) return undefined;
  const { owner, items } = random.pick(clauses);
  return replaced(sql, { start: sql.lastIndexOf(owner, items[0].start), end: items[items.length - 1].end }, '');
};

const swapAlternative: Change = (subject) => {
  const places = ALTERNATIVES.flatMap((group) => {
    const choices = group.map((text) =>
      /^\w/.test(text) ? `\\b${text}\\b` : `(?<= )${text.replace(/./g, '\\$&')}(?= )`,
    );
    const pieces = matchesInCode(subject.sql, new RegExp(choices.join('|'), 'g'));
    return pieces.length ? [at(new RegExp(choices.join('|'), 'g'), oneOf(group))] : [];
  });
  return places.length ? subject.random.pick(places)(subject) : undefined;
};

const renameAlias: Change = ({ sql, random }) => {
  const aliases = matchesInCode(sql, /(?<= AS )[a-z]\w*\b(?!\.)/g);
  if (!aliases.length) return undefined;
  return sql.replace(new RegExp(`\\b${random.pick(aliases).text}\\b`, 'g'), random.pick(NAMES));
};

const CALL = /\w\($/;
const KEYS = /^(?:GROUP|PARTITION|ORDER) BY$/;
const AGGREGATE_NAME = new RegExp(`\\b(?:${AGGREGATES.join('|')})(?=\\()`, 'g');
const SCALAR_NAME = new RegExp(
  `\\b(?!(?:${AGGREGATES.join('|')}|TABLE|TUMBLE|HOP|CUMULATE|SESSION|DESCRIPTOR|UNNEST|DECIMAL|(?:TRY_)?CAST|EXTRACT)\\()[A-Z_\\d]+(?=\\()`,
  'g',
);
const TYPE =
  /\b(?:(?:BIG|SMALL|TINY)?INT|STRING|DOUBLE|FLOAT|BOOLEAN|BYTES|DATE|TIME|(?:DECIMAL|VARCHAR|TIMESTAMP(?:_LTZ)?)\([\d, ]+\))(?![\w(]| ')/g;
const INTERVAL = /(?<=INTERVAL )'\d+' \w+/g;
const NUMBER_OR_TEXT = /(?<![\w.'{]|(?:INTERVAL|DATE|TIME|TIMESTAMP) )(?:\d+(?:\.\d+)?\b|'[^']*')/g;

const ofQueries = (name: string, weight: number, change: Change): Mutation => ({
  name,
  weight,
  target: 'query',
  change,
});
const ofTables = (name: string, weight: number, change: Change): Mutation => ({
  name,
  weight,
  target: 'table',
  change,
});

export const MUTATIONS: readonly Mutation[] = [
  ofQueries(
    'swap a column',
    12,
    atColumn((text, subject) => withName(text, anyColumn(subject))),
  ),
  ofQueries(
    'swap a column for its like',
    4,
    atColumn((text, { random, columns }) =>
      withName(text, random.pick(columns.find((group) => group.includes(text.replace(/^\w+\./, ''))) ?? [text])),
    ),
  ),
  ofQueries(
    'misspell a column',
    1,
    atColumn((text, { random }) => random.pick([`${text}s`, text.toUpperCase()])),
  ),
  ofQueries('put a literal for a column', 2, atColumn(oneOf(LITERALS))),
  ofQueries(
    'cast a column',
    4,
    atColumn((text, { random }) => `CAST(${text} AS ${random.pick(TYPES)})`),
  ),
  ofQueries(
    'call a function on a column',
    4,
    atColumn((text, { random }) => `${random.pick(SCALAR_FUNCTIONS)}(${text})`),
  ),
  ofQueries(
    'aggregate a column',
    2,
    atColumn((text, { random }) => `${random.pick(AGGREGATES)}(${text})`),
  ),
  ofQueries(
    'compute with a column',
    2,
    atColumn((text, subject) => `${text} ${subject.random.pick(['+', '-', '*', '||'])} ${anyValue(subject)}`),
  ),
  ofQueries(
    'drop a qualifier',
    2,
    at(/\b[a-z]\.(?=[a-z])/g, () => ''),
  ),
  ofQueries(
    'swap a qualifier',
    2,
    at(/\b[a-zA-C]\.(?=[a-z])/g, (text, { sql, random }) => random.pick(sql.match(/\b[a-zA-C]\.(?=[a-z])/g) ?? [text])),
  ),
  ofQueries('swap an aggregate', 7, at(AGGREGATE_NAME, oneOf(AGGREGATES))),
  ofQueries('swap a function', 7, at(SCALAR_NAME, oneOf(SCALAR_FUNCTIONS))),
  ofQueries("call another dialect's function", 1, at(SCALAR_NAME, oneOf(FOREIGN_FUNCTIONS))),
  ofQueries('swap a literal', 6, at(NUMBER_OR_TEXT, oneOf(LITERALS))),
  ofQueries('swap an operator or keyword', 14, swapAlternative),
  ofQueries('swap the type of a cast', 3, at(TYPE, oneOf(TYPES))),
  ofQueries('swap an interval', 3, at(INTERVAL, oneOf(INTERVALS))),
  ofQueries('drop an argument', 3, inList(CALL, dropOne)),
  ofQueries(
    'add an argument',
    3,
    inList(CALL, (items, subject) => [...items, anyValue(subject)]),
  ),
  ofQueries('swap two arguments', 3, inList(CALL, swapTwo)),
  ofQueries('drop an item', 3, inList(/^(?:SELECT|MEASURES|\()$/, dropOneOfMany)),
  ofQueries(
    'add an item',
    4,
    inList(/^SELECT$/, (items, subject) => [...items, anyValue(subject)]),
  ),
  ofQueries('swap two items', 4, inList(/^SELECT$/, swapTwo)),
  ofQueries('drop a key', 4, inList(KEYS, dropOneOfMany)),
  ofQueries(
    'add a key',
    3,
    inList(KEYS, (items, subject) => [...items, anyColumn(subject)]),
  ),
  ofQueries('drop a clause', 4, dropClause),
  ofQueries(
    'drop a condition',
    1,
    at(/ AND [\w.]+ (?:[<>=]+ [a-z\d][\w.]*|BETWEEN [\w.]+ AND [\w.]+ \+ INTERVAL '\d+' \w+)/g, () => ''),
  ),
  ofQueries(
    'add a condition',
    3,
    inList(/^(?:WHERE|HAVING)$/, ([condition], subject) => [
      `${condition} AND ${anyColumn(subject)}${subject.random.pick(['', ' IS NOT NULL', ` = ${anyValue(subject)}`, ` > ${anyValue(subject)}`])}`,
    ]),
  ),
  ofQueries(
    'add an ordering',
    2,
    (subject) =>
      subject.sql + subject.random.pick([` ORDER BY ${anyColumn(subject)}`, ' ORDER BY 1 LIMIT 10', ' LIMIT 10']),
  ),
  ofQueries(
    'add DISTINCT',
    2,
    at(/SELECT |\b(?:COUNT|SUM|AVG|MAX)\((?!\*)/g, (text) => `${text}DISTINCT `),
  ),
  ofQueries('rename an alias', 3, renameAlias),
  ofQueries(
    'use double quotes',
    1,
    at(/(?<![A-Z]{4} )'[^']*'|(?<= AS )[a-z]\w*/g, (text) => `"${text.replaceAll("'", '')}"`),
  ),
  ofQueries(
    'drop back quotes',
    1,
    at(/`\w+`/g, (text) => text.slice(1, -1)),
  ),
  ofQueries(
    'slip on punctuation',
    1,
    at(/[,)]| FROM\b/g, (text) => (text === ' FROM' ? ', FROM' : '')),
  ),
  ofQueries(
    "write another dialect's syntax",
    1,
    at(/CAST\(\w+ AS \w+\)|\bLIKE\b|^SELECT | = /g, (text) =>
      text
        .replace(/CAST\((\w+) AS (\w+)\)/, '$1::$2')
        .replace('LIKE', 'ILIKE')
        .replace('SELECT ', 'SELECT TOP 5 ')
        .replace(' = ', ' == '),
    ),
  ),
  ofQueries(
    'restyle a column',
    2,
    atColumn((text, { random }) => random.pick([`(${text})`, `/* as before */ ${text}`, text.replace(/\w+$/, '`$&`')])),
  ),
  ofQueries('write in lower case', 1, ({ sql }) =>
    sql.replace(/'[^']*'|\b[A-Z_]{2,}\b/g, (text) => (text.startsWith("'") ? text : text.toLowerCase())),
  ),

  ofTables('swap the type of a column', 10, at(TYPE, oneOf(TYPES))),
  ofTables('drop a definition', 4, inList(/^CREATE TABLE$/, dropOneOfMany)),
  ofTables('swap two definitions', 2, inList(/^CREATE TABLE$/, swapTwo)),
  ofTables(
    'add a column',
    2,
    inList(/^CREATE TABLE$/, (items, subject) => [
      `${subject.random.chance(0.3) ? anyColumn(subject) : subject.random.pick(NAMES)} ${subject.random.pick(TYPES)}`,
      ...items,
    ]),
  ),
  ofTables(
    'add a computed column',
    1,
    inList(/^CREATE TABLE$/, (items, subject) => [
      `derived AS ${subject.random.pick(SCALAR_FUNCTIONS)}(${anyColumn(subject)})`,
      ...items,
    ]),
  ),
  ofTables(
    'add a primary key',
    2,
    inList(/^CREATE TABLE$/, (items, { random }) => [
      ...items,
      `PRIMARY KEY (${random.pick(items).split(' ')[0]})${random.chance(0.8) ? ' NOT ENFORCED' : ''}`,
    ]),
  ),
  ofTables(
    'drop a watermark or key',
    3,
    at(/, (?:WATERMARK FOR [^,)]+|PRIMARY KEY \([^)]+\) NOT ENFORCED)/g, () => ''),
  ),
  ofTables(
    'swap a column of a watermark, key or formula',
    2,
    at(/(?<=FOR |AS |KEY \(|[A-Z]\()[a-z]\w*/g, (_, subject) => anyColumn(subject)),
  ),
  ofTables('swap the connector', 7, at(/'connector' = [^)]+/g, oneOf(CONNECTORS))),
];
