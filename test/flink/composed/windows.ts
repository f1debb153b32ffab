import fc from 'fast-check';
import { AT, LATER, type Nesting, type Relation, type Script } from './relation.js';

/** The first value is the plainest, and the one that shrinking goes to. */
export const oneOf = <const T>(...values: T[]) => fc.constantFrom(...values);
export const nesting = oneOf<Nesting>('subquery', 'subquery', 'with', 'view');

const events = (table: string) => `SELECT ts, id AS qty, page AS product, \`user\` AS region FROM ${table}`;
const PATTERN = `\`views\` MATCH_RECOGNIZE (PARTITION BY \`user\` ORDER BY ts
  MEASURES MATCH_ROWTIME() AS mt, A.id AS qty, B.page AS product
  AFTER MATCH SKIP PAST LAST ROW PATTERN (A B) DEFINE B AS B.page <> A.page)`;

/** Each offers region, product, qty and ts under the alias `o`. Only `orders` has late rows. */
const INPUTS = {
  table: 'orders o',
  views: { query: events('`views`') },
  clicks: { query: events('clicks') },
  filtered: { query: 'SELECT * FROM orders WHERE paid' },
  union: { query: `${events('`views`')} UNION ALL ${events('clicks')}` },
  deduplicated: {
    query:
      'SELECT * FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY `user`, qty ORDER BY pt) AS nth FROM orders) WHERE nth = 1',
  },
  updating: {
    query:
      'SELECT * FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY `user`, qty ORDER BY pt DESC) AS nth FROM orders) WHERE nth = 1',
  },
  pattern: { query: `SELECT mt AS ts, qty, product, \`user\` AS region FROM ${PATTERN}` },
  unnest: "orders o CROSS JOIN UNNEST(ARRAY[o.product, 'all']) AS u (tag)",
  intervalJoin: `(${events('`views`')}) o JOIN clicks c ON o.region = c.\`user\` AND c.ts BETWEEN o.ts AND o.ts + INTERVAL '20' SECOND`,
  running: {
    query:
      'SELECT ts, product, region, SUM(qty) OVER (PARTITION BY region ORDER BY ts ROWS 2 PRECEDING) AS qty FROM orders',
  },
  instants: { query: "SELECT ts, kwh AS qty, meter AS product, IF(kwh > 4, 'east', 'west') AS region FROM meters" },
};

type Input = keyof typeof INPUTS;

const HAS_PROCESSING_TIME: Input[] = ['table', 'filtered', 'deduplicated', 'unnest'];
const RACES: Input[] = ['union', 'intervalJoin'];

/** A key as GROUP BY spells it, and as the SELECT does. */
const KEYS = oneOf<readonly (readonly [string, string?])[]>(
  [['o.region']],
  [['o.region']],
  [],
  [['o.region'], ['o.product']],
  [['UPPER(o.product)']],
  [['SUBSTRING(o.product FROM 1 FOR 2)', 'SUBSTRING(o.product, 1, 2)'], ['o.region']],
  [["CASE o.region WHEN 'east' THEN 'east' END", "CASE WHEN o.region = 'east' THEN 'east' ELSE NULL END"]],
  [['o.region'], ['CEIL(o.qty / 4.0)', 'CEILING(o.qty / 4.0)']],
  [['o.region'], ["o.qty > 2 AND o.product <> 'tea'", "o.qty > 2 AND o.product <> 'tea' AND o.region IS NOT NULL"]],
  [['o.region'], ['MINUTE(TIMESTAMPADD(MINUTE, o.qty, @))', 'EXTRACT(MINUTE FROM TIMESTAMPADD(MINUTE, o.qty, @))']],
);

export const windowChoice = fc.record({
  input: oneOf<Input>('table', 'table', 'table', 'views', 'clicks', ...(Object.keys(INPUTS) as Input[])),
  nesting,
  shape: oneOf(
    ['TUMBLE', "INTERVAL '30' SECOND"],
    ['TUMBLE', "INTERVAL '30' SECOND"],
    ['TUMBLE', "INTERVAL '30' SECOND"],
    ['TUMBLE', "INTERVAL '1' MINUTE"],
    ['HOP', "INTERVAL '10' SECOND, INTERVAL '30' SECOND"],
    ['HOP', "INTERVAL '30' SECOND, INTERVAL '1' MINUTE"],
    ['SESSION', "INTERVAL '4' SECOND"],
    ['SESSION', "INTERVAL '9' SECOND"],
  ),
  time: oneOf('ts', 'ts', 'ts', 'ts', 'ts', 'pt', 'PROCTIME()'),
  form: oneOf('group', 'group', 'group', 'group', 'group', 'group', 'tvf', 'ROLLUP', 'CUBE'),
  keys: KEYS,
  hasTime: oneOf(false, false, true),
  measure: oneOf('COUNT(*)', 'COUNT(*)', 'COUNT(*)', 'SUM(o.qty)', 'COUNT(DISTINCT o.product)', 'MAX(o.qty)'),
  extra: oneOf(
    '',
    '',
    '',
    'SUM(o.qty * 2) AS x',
    'LISTAGG(o.product) AS x',
    "DATE_FORMAT(#END, 'HH:mm:ss') AS x",
    'MIN(o.qty) AS window_time',
  ),
  where: oneOf('', '', '', '', 'o.qty > 2', "o.product LIKE '%a%'", "o.region = 'east'", `o.ts > ${AT}`),
  having: oneOf(
    ...Array<string>(12).fill(''),
    'COUNT(*) > 1',
    `#START = ${AT}`,
    `#START >= ${AT}`,
    `'one' = 'all' OR #END = ${LATER}`,
    `COUNT(*) = 2 AND #START > ${AT}`,
    "#KEY = 'east'",
    '#KEY IS NULL',
    `#KEY IS NOT NULL OR #END = ${AT}`,
  ),
  ranked: oneOf(...Array<boolean>(11).fill(false), true),
  distinct: oneOf(...Array<string>(11).fill(''), 'DISTINCT '),
});

export type WindowChoice = typeof windowChoice extends fc.Arbitrary<infer Choice> ? Choice : never;

export function windowOf(choice: WindowChoice, script: Script): Relation {
  const { input, shape, form, measure, where, distinct } = choice;
  const [kind, lengths] = shape;
  const source = INPUTS[input];
  const table = typeof source === 'string' ? source : `${script.nest(source.query, choice.nesting)} o`;
  const isTvf = form !== 'group' && (input === 'table' || typeof source !== 'string') && kind !== 'SESSION';
  const time =
    choice.time === 'PROCTIME()' && !isTvf
      ? choice.time
      : `o.${choice.time === 'pt' && HAS_PROCESSING_TIME.includes(input) ? 'pt' : 'ts'}`;
  script.planOnly ||= time !== 'o.ts';
  const keys = choice.keys.map(([key, item = key]) => [key, item].map((text) => text.replace('@', AT)));
  const timeProperty = time === 'o.ts' ? 'ROWTIME' : 'PROCTIME';
  const isOrdered = !RACES.includes(input) && input !== 'updating';
  const extra = choice.extra.includes('LISTAGG') && (!isOrdered || kind === 'HOP') ? '' : choice.extra;
  const items = [
    ...keys.map(
      ([, item], index) => `${index && /qty/.test(item) ? `CAST(${item} AS STRING)` : item} AS ${'kj'[index]}`,
    ),
    '#START AS $s',
    '#END AS $e',
    ...(choice.hasTime ? [`#${timeProperty} AS t`] : []),
    `${measure} AS n`,
    ...(extra ? [extra] : []),
  ];
  const grouped = keys.map(([key]) => key);
  const bounds = ['window_start', 'window_end', ...(choice.hasTime ? ['window_time'] : [])];
  const sets = form === 'tvf' || !keys.length ? grouped : [`${form} (${grouped.join(', ')})`];
  const argument = table.slice(0, -' o'.length);
  const tvfInput = argument.startsWith('(') ? `(SELECT * FROM ${argument})` : `TABLE ${argument}`;
  const having = keys.length || !choice.having.includes('#KEY') ? choice.having.replace('#KEY', grouped[0]) : '';
  const rank = `, ROW_NUMBER() OVER (PARTITION BY #START, #END ORDER BY ${[`${measure} DESC`, ...grouped].join(', ')}) AS place`;
  const ranked = choice.ranked && form === 'group';
  const clauses = [
    `SELECT ${distinct}${items.join(', ')}${ranked ? rank : ''}`,
    `FROM ${isTvf ? `TABLE(${kind}(${tvfInput}, DESCRIPTOR(${time.slice(2)}), ${lengths})) o` : table}`,
    where && `WHERE ${where}`,
    `GROUP BY ${(isTvf ? [...bounds, ...sets] : [...grouped, `${kind}(${time}, ${lengths})`]).join(', ')}`,
    having && `HAVING ${having}`,
  ];
  const property = (name: string) =>
    isTvf ? `window_${/TIME/.test(name) ? 'time' : name.toLowerCase()}` : `${kind}_${name}(${time}, ${lengths})`;
  const sql = clauses
    .filter(Boolean)
    .join('\n')
    .replace(/#(\w+)/g, (_, name) => property(name));
  const columns = items.map((item) => item.split(' AS ').at(-1) ?? '');
  if (ranked) return { sql: `SELECT ${columns.join(', ')} FROM (${sql}) WHERE place <= 2`, columns, ordered: false };
  return { sql, columns, ordered: isOrdered && !isTvf };
}
