import fc from 'fast-check';
import type { AnyRow } from './modules.js';

/** A script whose last statement is a query over the table `events`. */
export interface RandomPipeline {
  sql: string;
  rows: AnyRow[];
  /** Flink loses rows from such a window before 2.3. */
  hasOffset: boolean;
}

/** The test puts the path of the rows' file in place of this. */
export const DATA_PATH = 'events.jsonl';

export const TABLE = `CREATE TABLE events (
  id INT, k STRING, g INT, flag BOOLEAN, i INT, b BIGINT, d DECIMAL(12, 3), f DOUBLE, s STRING, ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '3' SECOND
) WITH ('connector' = 'filesystem', 'path' = '${DATA_PATH}', 'format' = 'json');
`;

export const oneOf = <T>(...values: T[]) => fc.constantFrom(...values);
export const seconds = (...counts: number[]) => counts.map((count) => `INTERVAL '${count}' SECOND`).join(', ');

/** Times are on whole and half seconds, so that many fall on edges and exactly a gap apart. Some come late. */
export const randomRows = fc
  .array(
    fc.record({
      k: oneOf('a', 'b', 'é', null),
      g: oneOf(1, 2, null),
      flag: oneOf(true, false, null),
      i: oneOf(-7, 0, 3, 3, 12, 2_000_000_000, null),
      b: oneOf('5', '-9007199254740993', '9007199254740991', '9223372036854775807', null),
      d: oneOf('0.001', '-12.500', '999999999.999', '7.125', null),
      f: oneOf(0.5, -2.25, 1024, 3, null),
      s: oneOf('x', 'y', '', '😀', '\uFF21', null),
      step: oneOf(0, 0, 500, 1000, 1000, 2000, 4000, 15_000),
      lag: oneOf(0, 0, 0, 0, 1, 1000, 3000, 4000, 9000, 25_000),
    }),
    { minLength: 60, maxLength: 90 },
  )
  .map((steps) => {
    let time = Date.UTC(2026, 0, 31, 23, 59);
    return steps.map(({ step, lag, ...row }, id) => ({
      id,
      ...row,
      ts: new Date((time += step) - lag).toISOString().replace('T', ' ').slice(0, -1),
    }));
  });

const window = oneOf(
  { kind: 'TUMBLE', lengths: seconds(10) },
  { kind: 'TUMBLE', lengths: seconds(7, -2), hasOffset: true },
  { kind: 'HOP', lengths: seconds(5, 15) },
  { kind: 'HOP', lengths: seconds(2, 16) },
  { kind: 'HOP', lengths: seconds(4, 12, 1), hasOffset: true },
  { kind: 'CUMULATE', lengths: seconds(5, 20) },
  { kind: 'CUMULATE', lengths: seconds(3, 12, 2), hasOffset: true },
  { kind: 'SESSION', lengths: seconds(2) },
  { kind: 'SESSION', lengths: seconds(5) },
);

export const EXACT = [
  'COUNT(i)',
  'SUM(i)',
  'AVG(i)',
  'SUM(b)',
  'AVG(b)',
  'SUM(d)',
  'AVG(d)',
  'MIN(s)',
  'MAX(s)',
  'MIN(b)',
  'MAX(d)',
  'MAX(flag)',
  'SUM(CAST(g * 60 AS TINYINT))',
  'AVG(CAST(g AS SMALLINT))',
  'COUNT(*) FILTER (WHERE flag)',
  'SUM(d) FILTER (WHERE i > 0)',
  'MIN(ts)',
];
export const OTHERS = [
  'COUNT(DISTINCT s)',
  'SUM(DISTINCT i)',
  'AVG(DISTINCT d)',
  'COUNT(DISTINCT b) FILTER (WHERE flag)',
  'SUM(f)',
  'AVG(f)',
  'MAX(f)',
  'AVG(CAST(f AS FLOAT))',
  'VAR_POP(f)',
  'STDDEV_SAMP(f)',
  'VAR_SAMP(g * 8)',
  'COLLECT(s)',
  'COLLECT(k) FILTER (WHERE flag)',
  'CARDINALITY(ARRAY_AGG(i))',
];
const IN_ORDER = [
  'FIRST_VALUE(i)',
  'LAST_VALUE(s)',
  "LISTAGG(s, '|')",
  'LISTAGG(DISTINCT k)',
  'ARRAY_AGG(g)',
  'ARRAY_AGG(DISTINCT s)',
  'STDDEV_POP(id)',
  'VAR_POP(CAST(id AS DECIMAL(5, 1)))',
];

const SHAPES = [
  'aggregate',
  'aggregate',
  'aggregate',
  'groupWindow',
  'sets',
  'cascade',
  'regroup',
  'topN',
  'rowsTopN',
  'dedup',
  'join',
  'semi',
  'bare',
  'distinct',
] as const;

export const randomPipeline: fc.Arbitrary<RandomPipeline> = fc
  .record({
    rows: randomRows,
    window,
    shape: oneOf(...SHAPES),
    keys: oneOf([], ['k'], ['k'], ['g', 'k'], ['flag', 'b']),
    exact: fc.subarray(EXACT, { minLength: 2, maxLength: 8 }),
    others: fc.oneof(fc.constant([]), fc.subarray(OTHERS, { maxLength: 5 })),
    inOrder: fc.subarray(IN_ORDER, { maxLength: 4 }),
    where: oneOf('', '', 'WHERE id <> 7 AND i > -1', 'WHERE flag IS NOT FALSE'),
    having: oneOf('', '', 'HAVING COUNT(*) > 1'),
    joinType: oneOf('JOIN', 'LEFT JOIN', 'RIGHT JOIN', 'FULL JOIN'),
    descending: oneOf('', 'DESC', 'DESC NULLS FIRST'),
    negated: oneOf('', 'NOT'),
  })
  .filter(({ window: { kind, hasOffset }, shape }) => {
    if (shape === 'groupWindow') return kind !== 'CUMULATE' && !hasOffset;
    return kind !== 'SESSION' || ['aggregate', 'cascade', 'bare', 'dedup', 'distinct'].includes(shape);
  })
  .map(
    ({
      rows,
      window: { kind, lengths, hasOffset = false },
      shape,
      keys,
      exact,
      others,
      inOrder,
      where,
      having,
      joinType,
      descending,
      negated,
    }) => {
      const partition = kind === 'SESSION' && keys.length ? ` PARTITION BY (${keys.join(', ')})` : '';
      const tvf = `TABLE(${kind}(TABLE events${partition}, DESCRIPTOR(ts), ${lengths}))`;
      const list = (...parts: string[][]) => parts.flat().join(', ');
      const bounds = ['window_start', 'window_end'];
      const values = [...exact, ...others, ...(kind === 'TUMBLE' ? inOrder : [])].map(
        (value, index) => `${value} AS v${index}`,
      );
      const grouped = (extra: string[] = []) =>
        `SELECT ${list(bounds, extra, keys, ['COUNT(*) AS n'], values)} FROM ${tvf} ${where} GROUP BY ${list(bounds, extra, keys)} ${having}`;
      const ranked = (from: string, by: string[], order: string, most: number) =>
        `SELECT * FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ${list(bounds, by)} ORDER BY ${order}) AS place FROM ${from}) WHERE place <= ${most}`;
      const side = (condition: string) => `(SELECT id, k, g, ${list(bounds)} FROM ${tvf} WHERE ${condition})`;
      const sameWindow = 'l.window_start = r.window_start AND l.window_end = r.window_end';
      const legacy = kind === 'HOP' && negated ? `(ts, ${seconds(4, 10)})` : `(ts, ${lengths})`;
      const queries: Record<(typeof SHAPES)[number], string> = {
        aggregate: grouped(),
        groupWindow: `SELECT ${list([`${kind}_START${legacy} AS opened`, `${kind}_ROWTIME${legacy} AS rt`], keys, values)} FROM events ${where} GROUP BY ${list(keys, [kind + legacy])} ${having}`,
        sets: `SELECT ${list(bounds, ['k', 'g', 'GROUPING(g, k) AS level'], values)} FROM ${tvf} ${where} GROUP BY ${list(bounds)}, ${negated ? 'CUBE' : 'ROLLUP'} (k, g) ${having}`,
        cascade: `WITH inner_windows AS (SELECT window_time AS rt, n FROM (${grouped(['window_time'])}))
        SELECT ${list(bounds)}, SUM(n) AS n FROM TABLE(HOP(TABLE inner_windows, DESCRIPTOR(rt), ${seconds(10, 20)})) GROUP BY ${list(bounds)}`,
        regroup: `SELECT ${list(bounds)}, MAX(n) AS most, COUNT(v0) AS known FROM (${grouped()}) GROUP BY ${list(bounds)}`,
        topN: ranked(`(${grouped()})`, [], list([`n ${descending}`], keys), 2),
        rowsTopN: `SELECT id, window_end, place FROM (${ranked(tvf, keys, `s ${descending}, d DESC, id`, 3)})`,
        dedup: `SELECT id, window_end FROM (${ranked(tvf, keys, descending ? 'ts DESC' : 'ts', 1)})`,
        // One source and one watermark would still reach the two sides at other moments, so these take no late rows.
        join: `SELECT l.id, r.id AS other, COALESCE(l.window_end, r.window_end) AS closed FROM ${side('id < 40')} l ${joinType} ${side('g = 1')} r ON l.k = r.k AND l.id < r.id AND ${sameWindow}`,
        semi: `SELECT id, window_end FROM ${side('id < 50')} l WHERE ${negated} EXISTS (SELECT 1 FROM ${side('g = 2')} r WHERE l.k = r.k AND ${sameWindow})`,
        bare: `SELECT id, ${list(bounds)}, window_time FROM ${tvf} ${where}`,
        distinct: `SELECT DISTINCT ${list(bounds, keys)} FROM ${tvf} ${where}`,
      };
      const inTimeOrder = shape === 'join' || shape === 'semi';
      const input = inTimeOrder ? rows.toSorted((a, b) => a.ts.localeCompare(b.ts)) : rows;
      return { sql: `${TABLE}${queries[shape]};\n`, rows: input, hasOffset };
    },
  );
