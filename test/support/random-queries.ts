import fc from 'fast-check';

/** A script over snapshots/schema.sql whose last statement reads a group window. */
export interface RandomQuery {
  sql: string;
  /** Processing time gives no repeatable rows. */
  planOnly: boolean;
}

const oneOf = <T>(...values: T[]) => fc.constantFrom(...values);
const INSTANT = "TIMESTAMP '2024-02-29 23:59:00.000'";

/** Each offers the columns region, product, qty and ts; `q` qualifies them. */
const source = oneOf(
  { from: 'orders', q: '', hasProctime: true },
  { from: 'orders', q: 'orders.', hasProctime: true },
  { from: 'orders AS o', q: 'o.', hasProctime: true },
  { from: 'default_database.orders', q: 'default_database.orders.', hasProctime: true },
  { from: "orders /*+ OPTIONS('json.ignore-parse-errors' = 'true') */ o", q: 'o.', hasProctime: true },
  { from: '(SELECT * FROM orders WHERE paid) p', q: 'p.', hasProctime: true },
  { from: '(SELECT ts, qty, product, region, qty AS window_end FROM orders)', q: '', hasProctime: false },
  { from: '(SELECT ts, qty, `user`, region FROM orders) AS r (ts, qty, product, region)', q: 'r.', hasProctime: false },
  {
    from: "(SELECT ts, id AS qty, page AS product, `user` AS region FROM `views` UNION ALL SELECT ts, id, page, 'east' FROM clicks) u",
    q: '',
    hasProctime: false,
  },
  { from: "orders o CROSS JOIN UNNEST(ARRAY[o.product, 'all']) AS t (tag)", q: 'o.', hasProctime: true },
  {
    from: "(SELECT ts, id AS qty, page AS product, `user` AS region FROM `views`) v\nJOIN clicks c ON v.region = c.`user` AND c.ts BETWEEN v.ts AND v.ts + INTERVAL '20' SECOND",
    q: 'v.',
    hasProctime: false,
  },
  {
    from: "(SELECT region, product, SUM(qty) AS qty, TUMBLE_ROWTIME(ts, INTERVAL '2' SECOND) AS ts\n  FROM orders GROUP BY region, product, TUMBLE(ts, INTERVAL '2' SECOND)) w",
    q: '',
    hasProctime: false,
  },
);

const window = oneOf(
  { kind: 'TUMBLE', lengths: "INTERVAL '30' SECOND" },
  { kind: 'TUMBLE', lengths: "INTERVAL '0:20' MINUTE TO SECOND" },
  { kind: 'TUMBLE', lengths: "INTERVAL '1' MINUTE + INTERVAL '40' SECOND" },
  { kind: 'HOP', lengths: "INTERVAL '10' SECOND, INTERVAL '30' SECOND" },
  { kind: 'HOP', lengths: "INTERVAL 20 SECOND, INTERVAL '1' MINUTES" },
  { kind: 'SESSION', lengths: "INTERVAL '4' SECOND" },
  { kind: 'SESSION', lengths: "INTERVAL '9' SECOND" },
);

const choices = fc.record({
  source,
  window,
  time: oneOf('ts', 'ts', 'ts', 'ts', 'ts', 'pt', 'PROCTIME()'),
  keys: oneOf([], ['@region'], ['@product'], ['@region', '@product'], ['UPPER(@product)'], ['MOD(@qty, 2)', '@region']),
  where: oneOf(
    '',
    '',
    '@qty > 2',
    "@product LIKE 's%'",
    "@region = 'east'",
    '@region IS NULL OR @qty < 5',
    `@ts > ${INSTANT}`,
  ),
  extra: oneOf(
    '',
    '#END',
    '#ROWTIME AS rt',
    "DATE_FORMAT(#START, 'HH:mm:ss') AS window_start",
    'MIN(@qty) AS window_end',
    'COUNT(DISTINCT @region) AS regions, MAX(@product)',
    '#END AS window_start, #START AS window_end',
  ),
  having: oneOf(
    '',
    '',
    '',
    'COUNT(*) > 1',
    `#START = ${INSTANT}`,
    `#END > ${INSTANT}`,
    'MINUTE(#START) = 59 AND COUNT(*) > 0',
    '$key IS NULL',
  ),
  consumer: oneOf(
    '?',
    '?',
    'CREATE VIEW result_view AS ?;\nSELECT * FROM result_view',
    `CREATE TEMPORARY VIEW result_view AS ?;\nSELECT opened, n FROM result_view WHERE closed > ${INSTANT}`,
    'WITH w AS (?)\nSELECT * FROM w WHERE n > 1',
    `SELECT * FROM (?) WHERE opened BETWEEN ${INSTANT} AND TIMESTAMP '2024-03-01 00:00:10.000'`,
    `SELECT * FROM (?) WHERE NOT (opened <> ${INSTANT})`,
    "SELECT * FROM (?) WHERE CAST(k0 AS STRING) <> 'east'",
    'SELECT * FROM (?) WHERE k0 IS NULL',
    'SELECT opened, closed, SUM(n) AS n FROM (?) GROUP BY opened, closed',
    'SELECT opened, MAX(n) AS n FROM (?) GROUP BY opened',
    'SELECT opened, n, place FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY opened, closed ORDER BY n DESC) AS place FROM (?)) WHERE place <= 2',
    'WITH w AS (?)\nSELECT a.opened, a.n, b.n AS m FROM w a JOIN w b ON a.opened = b.opened AND a.closed = b.closed AND a.n >= b.n',
    '?\nUNION ALL\n?',
  ),
});

export const groupWindowQuery: fc.Arbitrary<RandomQuery> = choices
  .filter(({ source, time, keys, extra, having, consumer }) => {
    const needsKey = having.includes('$key') || consumer.includes('k0');
    return (
      (keys.length > 0 || !needsKey) &&
      (time === 'ts' || !extra.includes('ROWTIME')) &&
      (time !== 'pt' || source.hasProctime)
    );
  })
  .map(({ source, window, time, keys, where, extra, having, consumer }) => {
    const args = `(${time === 'PROCTIME()' ? time : `@${time}`}, ${window.lengths})`;
    const items = [
      ...keys.map((key, index) => `${key} AS k${index}`),
      '#START AS opened',
      '#END AS closed',
      'COUNT(*) AS n',
      'SUM(@qty) AS total',
      extra,
    ];
    const clauses = [
      `SELECT ${items.filter(Boolean).join(', ')}`,
      `FROM ${source.from}`,
      where && `WHERE ${where}`,
      `GROUP BY ${[...keys.slice(0, 1), window.kind + args, ...keys.slice(1)].join(', ')}`,
      having && `HAVING ${having.replace('$key', keys[0])}`,
    ];
    const select = clauses
      .filter(Boolean)
      .join('\n')
      .replace(/#(\w+)/g, (_, property) => `${window.kind}_${property}${args}`)
      .replaceAll('@', source.q);
    return { sql: `${consumer.replaceAll('?', select)};\n`, planOnly: time !== 'ts' };
  });

const TVF = "TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))";

/** A script over snapshots/schema.sql with grouping sets over a window TVF. */
export const groupingQuery: fc.Arbitrary<RandomQuery> = fc
  .record({
    from: oneOf(
      TVF,
      TVF.replace('TUMBLE', 'HOP').replace('INTERVAL', "INTERVAL '30' SECOND, INTERVAL"),
      `${TVF} AS o\nWHERE o.qty > 0`,
    ),
    key: oneOf(
      'product',
      'UPPER(product)',
      'qty',
      "CASE WHEN paid THEN 'paid' ELSE 'due' END",
      'CAST(price AS INT) / 100',
    ),
    sets: oneOf(
      '#, ROLLUP (region, $)',
      '#, CUBE (region, $)',
      'region, #, ROLLUP ($)',
      'ROLLUP (region), CUBE ($), #',
      '#, GROUPING SETS (ROLLUP ((region, $)), $)',
      'GROUPING SETS ((#, region, $), ($, #), (#))',
      'DISTINCT #, ROLLUP (region), ROLLUP (region, $)',
    ),
    extra: oneOf(
      'GROUPING(region) AS g',
      'GROUPING_ID($, region), GROUP_ID()',
      "COALESCE(region, 'all') AS label, COUNT(DISTINCT region)",
      '($) IS NULL AS gone, MAX($)',
    ),
    distinct: oneOf('', '', '', 'DISTINCT '),
    having: oneOf(
      '',
      '',
      'GROUPING(region) = 1',
      "region = 'east' OR COUNT(*) > 9",
      '($) IS NOT NULL',
      `window_start = ${INSTANT}`,
    ),
    consumer: oneOf(
      '?',
      'CREATE VIEW result_view AS ?;\nSELECT * FROM result_view',
      'SELECT * FROM (?) WHERE region IS NULL',
      'SELECT opened, n, place FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY opened, closed ORDER BY n DESC) AS place FROM (?)) WHERE place <= 3',
      "SELECT window_start, region, SUM(n) AS n FROM TABLE(TUMBLE((?), DESCRIPTOR(rt), INTERVAL '2' MINUTE)) GROUP BY window_start, window_end, region",
      "WITH w AS (?)\nSELECT window_end, k, MAX(n) AS n FROM TABLE(TUMBLE(TABLE w, DESCRIPTOR(rt), INTERVAL '2' MINUTE)) GROUP BY window_start, window_end, ROLLUP (k)",
    ),
  })
  .map(({ from, key, sets, extra, distinct, having, consumer }) => {
    const cascades = consumer.includes('(rt)');
    const clauses = [
      `SELECT ${distinct}window_start AS opened, window_end AS closed, ${cascades ? 'window_time AS rt, ' : ''}region, $ AS k, COUNT(*) AS n, ${extra}`,
      `FROM ${from}`,
      `GROUP BY ${sets.replaceAll('#', `window_start, window_end${cascades ? ', window_time' : ''}`)}`,
      having && `HAVING ${having}`,
    ];
    return {
      sql: `${consumer.replace('?', clauses.filter(Boolean).join('\n').replaceAll('$', key))};\n`,
      planOnly: false,
    };
  });
