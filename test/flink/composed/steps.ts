import fc from 'fast-check';
import { AT, LATER, type Relation, type Script } from './relation.js';
import { nesting, oneOf } from './windows.js';

const FILTERS = [
  `$s = ${AT}`,
  `$e > ${AT}`,
  `$s <= ${AT}`,
  `$s BETWEEN ${AT} AND ${LATER}`,
  `$e IN (${AT}, ${LATER})`,
  `NOT ($s <> ${AT})`,
  `'one' = 'all' OR $s = ${AT}`,
  `k IS NULL OR $e = ${AT}`,
  `CASE WHEN 1 = 1 THEN $s ELSE $e END = ${AT}`,
  `COALESCE($s, $e) = ${AT}`,
  "CAST($s AS DATE) = DATE '2024-02-29'",
  'MINUTE($e) = 59',
  `n = 2 AND $s >= ${AT}`,
  `n > 1 AND $e = ${AT}`,
  'n > 1',
  "k = 'east'",
  "k = 'bo' AND n = 1",
  'k IS NULL',
  "k LIKE '%e%'",
  "CASE WHEN k = 'east' THEN 1 ELSE 0 END > 0",
  "j = 'salt'",
  `t > ${AT}`,
  '$s IN (SELECT FLOOR(ts TO MINUTE) FROM clicks)',
];

const JOIN_CONDITIONS = [
  'ON a.k = b.k AND a.$s = b.$s AND a.$e = b.$e',
  'ON a.k = b.k AND a.$s = b.$s AND a.$e = b.$e',
  'ON a.$s = b.$s AND b.$e = a.$e',
  'ON a.$s = b.$s AND a.$e = b.$e AND a.n > b.n',
  `ON a.$s = b.$s AND a.$e = b.$e AND b.$s = ${AT}`,
  'ON a.$s = b.$s',
  'ON a.$e = b.$s',
  'ON a.k = b.k',
  "ON a.k = b.k AND b.k = 'east'",
  'ON a.$s IS NOT DISTINCT FROM b.$s AND a.$e IS NOT DISTINCT FROM b.$e',
  "ON a.k = b.k AND a.t BETWEEN b.t - INTERVAL '30' SECOND AND b.t",
  'ON a.k = b.k AND a.t = b.t',
  'USING ($s, $e)',
];

const KEY_LISTS = [['$s', '$e'], ['$s', '$e'], ['$s', '$e'], ['$s', '$e', 'k'], ['$e'], ['$s', 'k'], ['k']];

const KINDS = [
  ...['filter', 'filter', 'filter', 'project', 'join', 'join', 'join', 'semiJoin', 'lookAside', 'topN', 'topN'],
  ...['regroup', 'regroup', 'distinct', 'over', 'cascade', 'cascade', 'setOperation', 'unnest', 'pattern'],
] as const;

/** Each kind of step reads what it needs of the same few numbers. */
export const stepChoice = fc.record({
  kind: oneOf(...KINDS),
  nesting,
  variant: fc.noBias(fc.nat(999)),
  detail: fc.noBias(fc.nat(999)),
  side: fc.noBias(fc.nat(999)),
});

export type StepChoice = typeof stepChoice extends fc.Arbitrary<infer Choice> ? Choice : never;

const pick = <T>(values: readonly T[], number: number) => values[number % values.length];
const mentionedIn = (text: string) => text.replace(/'.*?'/g, '').match(/\$[se]\b|\b[kjtn]\b/g) ?? [];

/** A step whose columns are missing leaves the relation as it is. `another` gives the next window of the query. */
export function stepOver(input: Relation, choice: StepChoice, another: () => Relation, script: Script): Relation {
  const { columns } = input;
  const { variant, detail, side } = choice;
  const has = (names: readonly string[]) => names.every((name) => columns.includes(name));
  const from = (relation = input) => script.nest(relation.sql, choice.nesting);
  const result = (sql: string, names = columns, ordered = input.ordered) => ({ sql, columns: names, ordered });
  const values = columns.filter((name) => name !== 't');
  const keys = pick(KEY_LISTS, variant).filter((name) => columns.includes(name));

  switch (choice.kind) {
    case 'filter':
      return result(
        `SELECT * FROM ${from()} WHERE ${pick(
          FILTERS.filter((text) => has(mentionedIn(text))),
          variant,
        )}`,
      );
    case 'project': {
      const [name, item] = pick(
        [
          ['$s', 'CAST($s AS TIMESTAMP(3))'],
          ['$e', "$e + INTERVAL '0' SECOND"],
          ['$e', '$s'],
          ['k', "COALESCE(k, 'none')"],
          ['n', 'n * 2'],
        ].filter(([own, text]) => has([own, ...mentionedIn(text)])),
        variant,
      );
      return result(
        `SELECT ${columns.map((own) => (own === name ? `${item} AS ${own}` : own)).join(', ')} FROM ${from()}`,
      );
    }
    case 'join':
    case 'semiJoin': {
      const other = another();
      const shared = columns.filter((name) => other.columns.includes(name));
      const conditions = JOIN_CONDITIONS.filter((text) => mentionedIn(text).every((name) => shared.includes(name)));
      const on = pick(conditions, variant) ?? 'ON a.n = b.n';
      if (choice.kind === 'semiJoin') {
        const where = on.startsWith('ON') ? on.slice(3) : 'a.$s = b.$s AND a.$e = b.$e';
        const test = pick(
          ['EXISTS (SELECT *', 'NOT EXISTS (SELECT 1', 'a.n IN (SELECT b.n', 'a.n >= (SELECT MAX(b.n)'],
          detail,
        );
        return result(
          `SELECT ${values.join(', ')} FROM ${from()} a WHERE ${test} FROM ${from(other)} b WHERE ${where})`,
          values,
          false,
        );
      }
      const type = pick(['', '', 'LEFT ', 'LEFT ', 'RIGHT ', 'FULL '], detail);
      const owner = (name: string) => (shared.includes(name) ? pick(['a', 'a', 'b'], side) : 'a');
      const items = columns.map((name) =>
        name === 'n' ? 'COALESCE(a.n, 0) + COALESCE(b.n, 0) AS n' : `${owner(name)}.${name}`,
      );
      return result(`SELECT ${items.join(', ')}\nFROM ${from()} a ${type}JOIN ${from(other)} b ${on}`, columns, false);
    }
    case 'lookAside': {
      const on = pick(
        ['a.k = c.`user`', `a.$s = FLOOR(c.ts TO MINUTE)`, `a.$s = c.at_time`, 'a.n = c.id'].filter((text) =>
          has(mentionedIn(text)),
        ),
        variant,
      );
      const table = `(SELECT \`user\`, id, ts, ${AT} AS at_time FROM clicks WHERE id < 6)`;
      return result(
        `SELECT ${values.map((name) => `a.${name}`).join(', ')} FROM ${from()} a ${pick(['', 'LEFT '], detail)}JOIN ${table} c ON ${on}`,
        values,
        false,
      );
    }
    case 'topN': {
      // Every column is sorted by, so that no two rows tie unless they are equal.
      const others = values.filter((name) => name !== 'n' && !keys.includes(name));
      const end = pick(['place <= 2', 'place = 1', 'place < 3 AND n > 1', 'place BETWEEN 2 AND 3'], detail);
      // Flink 2.3.0 never takes back the row of a plain Top-1 with several sort keys.
      const asOne = `CONCAT_WS(' ', ${['n', ...others].map((name) => `CAST(${name} AS STRING)`).join(', ')}) DESC`;
      const order = end === 'place = 1' ? asOne : ['n DESC', ...others].join(', ');
      const over = `ROW_NUMBER() OVER (${keys.length ? `PARTITION BY ${keys.join(', ')} ` : ''}ORDER BY ${order})`;
      return result(
        `SELECT ${values.join(', ')} FROM (SELECT *, ${over} AS place FROM ${from()}) WHERE ${end}`,
        values,
        false,
      );
    }
    case 'regroup': {
      if (!keys.length) return input;
      const extras = [
        '',
        '',
        '',
        // No MIN: over an outer join of group windows, Flink lets it keep a padded row that it has taken back.
        'SUM(n) AS window_start',
        'MAX(n) AS window_end',
        ...(input.ordered && has(['k']) ? ['LISTAGG(k) AS x'] : []),
      ];
      const extra = pick(extras, side);
      const items = [
        ...keys,
        `${pick(['SUM(n)', 'COUNT(*)', 'MAX(n)', 'COUNT(DISTINCT n)'], detail)} AS n`,
        ...(extra ? [extra] : []),
      ];
      const names = items.map((item) => item.split(' AS ').at(-1) ?? '');
      return result(`SELECT ${items.join(', ')} FROM ${from()} GROUP BY ${keys.join(', ')}`, names, false);
    }
    case 'distinct':
      return result(`SELECT DISTINCT ${[...keys, 'n'].join(', ')} FROM ${from()}`, [...keys, 'n'], false);
    case 'over': {
      if (!has(['t'])) return input;
      const over = `SUM(n) OVER (${keys.length ? `PARTITION BY ${keys.join(', ')} ` : ''}ORDER BY t)`;
      return result(
        `SELECT ${columns.map((name) => (name === 'n' ? `${over} AS n` : name)).join(', ')} FROM ${from()}`,
        columns,
        false,
      );
    }
    case 'cascade': {
      if (!has(['t'])) return input;
      const [kind, lengths] = pick(
        [
          ['TUMBLE', "INTERVAL '1' MINUTE"],
          ['HOP', "INTERVAL '1' MINUTE, INTERVAL '2' MINUTE"],
          ['SESSION', "INTERVAL '40' SECOND"],
        ],
        detail,
      );
      const own = pick([['k'], [], ['$s', '$e']], side).filter((name) => columns.includes(name));
      const bound = (name: string, property: string) =>
        own.includes(name) ? name : `${kind}_${property}(t, ${lengths}) AS ${name}`;
      const key = own.filter((name) => name === 'k');
      const items = [...key, bound('$s', 'START'), bound('$e', 'END'), 'SUM(n) AS n'];
      return result(
        `SELECT ${items.join(', ')} FROM ${from()} GROUP BY ${[...own, `${kind}(t, ${lengths})`].join(', ')}`,
        [...key, '$s', '$e', 'n'],
        false,
      );
    }
    case 'setOperation': {
      const other = another();
      const operator = pick(['UNION ALL', 'UNION ALL', 'UNION ALL', 'UNION', 'INTERSECT', 'EXCEPT'], detail);
      const shared = (operator === 'UNION ALL' ? columns : values).filter((name) => other.columns.includes(name));
      return result(
        [input, other].map((each) => `SELECT ${shared.join(', ')} FROM ${from(each)}`).join(`\n${operator}\n`),
        shared,
        false,
      );
    }
    case 'unnest':
      return result(`SELECT a.* FROM ${from()} a CROSS JOIN UNNEST(ARRAY[a.n, 0]) AS u (m) WHERE m > 0`);
    case 'pattern': {
      if (!has(['k', 't', '$s', '$e']) || !input.ordered || has(['j'])) return input;
      const match =
        'PARTITION BY k ORDER BY t MEASURES A.$s AS $s, B.$e AS $e, A.n + B.n AS n PATTERN (A B) DEFINE B AS B.$s > A.$s';
      return result(`SELECT * FROM ${from()} MATCH_RECOGNIZE (${match})`, ['k', '$s', '$e', 'n'], false);
    }
  }
}
