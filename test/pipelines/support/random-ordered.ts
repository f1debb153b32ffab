import { Random } from '../../../src/verify/rows/random.js';
import type { AnyRow } from './modules.js';

/** A script whose last statement is a query over the table `events`. */
export interface RandomOrdered {
  sql: string;
  rows: AnyRow[];
}

/** The test puts the path of the rows' file in place of this. */
export const DATA_PATH = 'events.jsonl';

const TABLE = `CREATE TABLE events (
  id INT, k STRING, i INT, n INT, b BIGINT, d DECIMAL(12, 3), f DOUBLE, s STRING, ts TIMESTAMP(3), pt AS PROCTIME(),
  WATERMARK FOR ts AS ts - INTERVAL '3' SECOND
) WITH ('connector' = 'filesystem', 'path' = '${DATA_PATH}', 'format' = 'json');
`;

const BATCH = "SET 'execution.runtime-mode' = 'batch';\n";

/** Many rows share a time or lie exactly a frame apart, and some come late. */
function rowsOf(random: Random): AnyRow[] {
  let time = Date.UTC(2026, 0, 31, 23, 59);
  return Array.from({ length: 300 }, (_, id) => {
    time += random.pick([0, 0, 0, 500, 500, 1000, 1000, 2000, 9000]);
    const lag = random.pick([0, 0, 0, 0, 0, 1, 1000, 3000, 4000, 9000, 25_000]);
    return {
      id,
      k: random.pick(['a', 'a', 'é', null]),
      i: random.pick([-7, 0, 3, 3, 12, 2_000_000_000, null]),
      n: random.pick([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, null]),
      b: random.pick(['5', '-9007199254740993', '9007199254740991', '9223372036854775807', null]),
      d: random.pick(['0.001', '-12.500', '999999999.999', '7.125', '8.125', null]),
      f: random.pick([0.5, -2.25, 1024, 3, null]),
      s: random.pick(['x', 'y', 'z', '😀', null]),
      ts: new Date(time - lag).toISOString().replace('T', ' ').slice(0, -1),
    };
  });
}

function some<Item>(random: Random, items: readonly Item[], count: number): Item[] {
  return [...new Set(Array.from({ length: count }, () => random.pick(items)))];
}

const ORDER_FREE = [
  ...['COUNT(*)', 'COUNT(s)', 'SUM(i)', 'SUM(b)', 'SUM(d)', 'SUM(f)', 'SUM(n * 2)', 'AVG(i)', 'AVG(d)', 'AVG(f)'],
  ...['MIN(i)', 'MAX(d)', 'MIN(s)', 'MAX(f)', 'VAR_POP(n)', 'STDDEV_SAMP(n)', 'VAR_SAMP(f)', 'COLLECT(s)'],
];
const IN_ORDER = ['FIRST_VALUE(i)', 'LAST_VALUE(s)', 'FIRST_VALUE(s)', 'LAST_VALUE(id)', 'LISTAGG(s)', 'ARRAY_AGG(id)'];
const DISTINCT = ['COUNT(DISTINCT s)', 'SUM(DISTINCT n)'];
const LAGS = ['LAG(i)', 'LAG(s, 2)', 'LAG(id, 3, -1)', 'LAG(d, 0)', 'LAG(n + 1, 2, i)'];
const RANKS = ['RANK()', 'DENSE_RANK()', 'PERCENT_RANK()', 'CUME_DIST()'];

const partition = (random: Random) => random.pick(['', 'PARTITION BY k', 'PARTITION BY k', 'PARTITION BY k, n > 4']);

function streamingOver(random: Random): string {
  const time = random.pick(['ts', 'ts', 'ts', 'pt']);
  // By the clock, Flink's RANGE and its frame of one row are not repeatable.
  const ranges = [1, 4, 20].map((count) => `RANGE INTERVAL '${count}' SECOND PRECEDING`);
  const byEventTime = time === 'ts' ? ['ROWS 0 PRECEDING', ...ranges] : [];
  const frame = random.pick(['', '', 'ROWS UNBOUNDED PRECEDING', 'ROWS 3 PRECEDING', ...byEventTime]);
  const calls = some(random, [...ORDER_FREE, ...IN_ORDER, ...DISTINCT], 12).map((call) => `${call} OVER w`);
  const order = `${partition(random)} ORDER BY ${time}`;
  if (!frame) calls.push(...some(random, LAGS, 3).map((call) => `${call} OVER w`));
  if (frame.includes('UNBOUNDED')) calls.push(`ROW_NUMBER() OVER (${order})`);
  return `SELECT id, ${calls.join(', ')} FROM events WINDOW w AS (${order} ${frame})`;
}

function frameOf(random: Random, unit: string, distances: readonly string[]): string {
  const bounds = [
    'UNBOUNDED PRECEDING',
    ...distances.toReversed().map((distance) => `${distance} PRECEDING`),
    'CURRENT ROW',
    ...distances.map((distance) => `${distance} FOLLOWING`),
    'UNBOUNDED FOLLOWING',
  ];
  const lower = random.below(bounds.length - 1);
  return `${unit} BETWEEN ${bounds[lower]} AND ${random.pick(bounds.slice(Math.max(lower, 1)))}`;
}

/** Flink's sort is not stable, so whatever counts rows has a unique order. */
function batchOver(random: Random): string {
  const direction = () => random.pick(['', ' DESC', ' NULLS LAST', ' DESC NULLS FIRST']);
  const unique = () => `${partition(random)} ORDER BY ${random.pick(['s', 'n', 'ts'])}${direction()}, id`;
  // Beside another window, Flink misreads the offsets.
  if (random.chance(0.25)) {
    const calls = [
      ...LAGS.filter((call) => !call.includes('-1')),
      'LEAD(s)',
      'LEAD(b, 4)',
      'LAG(n, -2)',
      'NTILE(7)',
      'NTILE(200)',
    ];
    return `SELECT id, ${some(random, calls, 6)
      .map((call) => `${call} OVER w`)
      .join(', ')} FROM events WINDOW w AS (${unique()})`;
  }
  const calls = Array.from({ length: 5 }, () => {
    const range = frameOf(random, 'RANGE', ['1', '3']);
    // Flink measures no distance on a timestamp, and errs at a NULL key if the frame leaves out its own row.
    const key = random.pick(/FOLLOWING AND|PRECEDING$/.test(range) ? ['COALESCE(n, 4)', 'COALESCE(d, 6)'] : ['n', 'd']);
    const byKey = `${partition(random)} ORDER BY ${key}${direction()}`;
    return random.pick([
      `${random.pick([...ORDER_FREE, ...IN_ORDER])} OVER (${unique()} ${frameOf(random, 'ROWS', ['1', '3'])})`,
      `${random.pick(ORDER_FREE)} OVER (${byKey} ${range})`,
      `${random.pick(ORDER_FREE)} OVER (${random.pick([byKey, partition(random)])})`,
      `${random.pick(RANKS)} OVER (${byKey})`,
    ]);
  });
  return `SELECT id, ${calls.join(', ')} FROM events`;
}

/** The number makes the order of the rows part of the result. */
function timeSort(random: Random): string {
  const order = random.pick(['ts', 'ts, n DESC, id', 'ts, s NULLS LAST, id DESC']);
  return `CREATE VIEW sorted AS SELECT id, pt, ts, n, s FROM events ORDER BY ${order};
SELECT id, COUNT(*) OVER (ORDER BY pt ROWS UNBOUNDED PRECEDING) FROM sorted`;
}

const QUANTIFIERS = ['', '', '', '?', '*', '+', '{2}', '{1,3}', '{0,2}', '{2,}', '*?', '+?', '{1,3}?', '{2,}?'];

function pattern(random: Random, time: string): string {
  const mayTimeOut = time !== 'pt';
  const names = ['A', 'B', 'C', 'D'].slice(0, 2 + random.below(3));
  const quantifiers = names.map((_, index) =>
    random.pick(index < names.length - 1 ? QUANTIFIERS : ['', '', '', '?', '{2}', '*?', '+?', '{2,3}?', '{0,2}?']),
  );
  const isOptional = (quantifier: string) => /^(\?|\*|\{0)/.test(quantifier);
  if (quantifiers.every(isOptional)) quantifiers[0] = '';
  // Flink refuses ? and * after a greedy quantifier.
  quantifiers.forEach((quantifier, index) => {
    if (/^[?*]/.test(quantifier) && /(\*|\+|,\d?\})$/.test(quantifiers[index - 1] ?? '')) quantifiers[index] = '{0,2}?';
  });
  const conditionOf = (own: string, index: number): string => {
    const other = random.pick(names.slice(0, index + 1));
    return random.pick([
      `${own}.n > ${random.below(7)}`,
      `n < ${3 + random.below(7)}`,
      `${own}.s IN ('x', 'y')`,
      `LAST(${own}.n, 1) IS NULL OR ${own}.n >= LAST(${own}.n, 1)`,
      `${own}.n >= COALESCE(FIRST(${other}.n), 4)`,
      `SUM(${own}.n) < ${5 + random.below(20)}`,
      `COUNT(*) < 6 AND ${own}.n <> 3`,
      `AVG(${other}.n) > 2 OR LAST(n, 1) > 6`,
    ]);
  };
  const definitions = names.flatMap((name, index) =>
    index && random.chance(0.15) ? [] : [`${name} AS ${conditionOf(name, index)}`],
  );
  // Skipping to a variable with no row, or to a match's first row, fails the job.
  const targets = names.filter(
    (_, index) => !isOptional(quantifiers[index]) && !quantifiers.slice(0, index).every(isOptional),
  );
  const skip = random.pick([
    'PAST LAST ROW',
    'TO NEXT ROW',
    ...targets.map((name) => `TO ${random.pick(['FIRST', 'LAST'])} ${name}`),
  ]);
  const within = mayTimeOut ? random.pick(['', "WITHIN INTERVAL '4' SECOND", "WITHIN INTERVAL '15' SECOND"]) : '';
  const [one, other] = [random.pick(names), random.pick(names)];
  const counts = names.map((name) => `CAST(COUNT(${name}.id) AS STRING)`).join(" || ' ' || ");
  // A match that the last watermark frees has no time that can be written.
  const stamp = mayTimeOut && time !== 'ts, id' ? `CASE WHEN LAST(id) < 280 THEN MATCH_ROWTIME() END` : 'LAST(ts)';
  return `SELECT head, tail, counts, earlier, later, total, mean, listed, stamp FROM events MATCH_RECOGNIZE (
  ${random.pick(['', 'PARTITION BY k'])} ORDER BY ${time}
  MEASURES FIRST(id) AS head, id AS tail, ${counts} AS counts, LAST(${one}.id, 1) AS earlier, FIRST(${other}.n + 1, 1) AS later,
    SUM(${one}.d) AS total, AVG(${other}.i) AS mean, LISTAGG(s) AS listed, ${stamp} AS stamp
  AFTER MATCH SKIP ${skip} PATTERN (${names.map((name, index) => name + quantifiers[index]).join(' ')}) ${within}
  DEFINE ${definitions.join(', ')})`;
}

/** Several patterns share a job, since starting one is what takes Flink's time. */
function patterns(random: Random, isBatch: boolean): string {
  return Array.from({ length: 4 }, (_, branch) => {
    const time = isBatch ? 'ts, id' : random.pick(['ts', 'ts', 'ts, n DESC, id', 'pt']);
    return `SELECT ${branch} AS branch, m.* FROM (${pattern(random, time)}) AS m`;
  }).join('\nUNION ALL ');
}

const KINDS: readonly ((random: Random) => string)[] = [
  streamingOver,
  (random) => patterns(random, false),
  (random) => BATCH + batchOver(random),
  streamingOver,
  (random) => patterns(random, false),
  (random) => (random.chance(0.5) ? timeSort(random) : BATCH + patterns(random, true)),
];

export function randomOrdered(seed: number, count: number): RandomOrdered[] {
  return Array.from({ length: count }, (_, run) => {
    const random = new Random(`${seed} ${run}`);
    return { sql: TABLE + KINDS[run % KINDS.length](random), rows: rowsOf(random) };
  });
}
