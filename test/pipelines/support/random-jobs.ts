import fc from 'fast-check';
import type { AnyRow } from './modules.js';
import { EXACT, oneOf, randomRows, seconds, TABLE } from './random-pipelines.js';

/** A script whose last statement is a query over `events` with a step that has no window. */
export interface RandomJob {
  sql: string;
  rows: AnyRow[];
  /** Its rows take one way through the plan, so Flink has only one sequence of changes for it. */
  hasOneSequence: boolean;
}

const NUMBERED = (from: string, over: string) => `(SELECT *, ROW_NUMBER() OVER (${over}) AS place FROM ${from})`;
const COLUMNS = 'id, k, g, flag, i, b, d, f, s, ts';

/** Each has the columns of `events`. */
const INPUTS = {
  appends: 'events',
  lastByArrival: `(SELECT ${COLUMNS} FROM ${NUMBERED('(SELECT *, PROCTIME() AS pt FROM events)', 'PARTITION BY k, g, s ORDER BY pt DESC')} WHERE place = 1)`,
  lastByTime: `(SELECT ${COLUMNS} FROM ${NUMBERED('events', 'PARTITION BY k, i ORDER BY ts DESC')} WHERE place = 1)`,
  best: `(SELECT ${COLUMNS} FROM ${NUMBERED('events', 'PARTITION BY k, flag ORDER BY d DESC, id DESC')} WHERE place <= 3)`,
};

const MORE = [
  'COUNT(DISTINCT s)',
  'SUM(DISTINCT i)',
  'AVG(DISTINCT d)',
  'COUNT(DISTINCT b) FILTER (WHERE flag)',
  'SUM(f)',
  'AVG(f)',
  'MIN(f)',
  'VAR_POP(g * 8.0)',
  'COLLECT(s)',
  'CARDINALITY(ARRAY_AGG(i))',
];
const IN_ORDER = ['FIRST_VALUE(i)', 'LAST_VALUE(s)', "LISTAGG(k, '|')", 'ARRAY_AGG(g)'];

const SHAPES = [
  ...['aggregate', 'aggregate', 'sets', 'distinct', 'twice', 'topN', 'topN', 'first', 'limit', 'window', 'firing'],
  ...['join', 'join', 'semi', 'mark', 'scalar', 'correlated', 'lateral', 'setOperation'],
] as const;

const choices = fc.record({
  rows: randomRows,
  shape: oneOf(...SHAPES),
  input: oneOf<keyof typeof INPUTS>('appends', 'appends', 'lastByArrival', 'lastByTime', 'best'),
  isBatch: oneOf(false, false, false, true),
  keys: oneOf([], ['k'], ['k'], ['g', 'k'], ['flag', 'f']),
  exact: fc.subarray(EXACT, { minLength: 1, maxLength: 6 }),
  more: fc.subarray(MORE, { maxLength: 3 }),
  inOrder: fc.subarray(IN_ORDER, { maxLength: 2 }),
  variants: fc.array(fc.noBias(fc.nat(59)), { minLength: 7, maxLength: 7 }),
  negated: oneOf('', 'NOT '),
});

export const randomJob: fc.Arbitrary<RandomJob> = choices.map((choice) => {
  const { rows, shape, keys, variants, negated } = choice;
  let picks = 0;
  const pick = <T>(...values: T[]) => values[variants[picks++ % variants.length] % values.length];
  const isBatch = choice.isBatch && !/^(window|firing|first|lateral)$/.test(shape);
  // In batch mode, rows that tie by time come in any order.
  const input =
    shape === 'firing' || shape === 'first' || (isBatch && choice.input !== 'best') ? 'appends' : choice.input;
  const from = INPUTS[input];
  const list = (...parts: string[][]) => parts.flat().join(', ');
  const takesOrder = !isBatch && input !== 'best' && shape === 'aggregate';
  // In batch mode Flink fails on COLLECT beside a DISTINCT aggregate.
  const more = choice.more.filter((value) => !isBatch || !/COLLECT|ARRAY_AGG/.test(value));
  const values = [...choice.exact, ...more, ...(takesOrder ? choice.inOrder : [])].map(
    (value, index) => `${value} AS v${index}`,
  );
  // Where a ranking of updates skips its first rows, Flink takes back rows that it never sent.
  const maySkip = input === 'appends' || isBatch;
  const groupBy = keys.length ? `GROUP BY ${list(keys)}` : '';
  const partition = keys.length ? `PARTITION BY ${list(keys)} ` : '';
  const [left, right] = [`(SELECT * FROM ${from} WHERE id < 45) l`, `(SELECT * FROM ${from} WHERE MOD(id, 3) = 0) r`];
  const on = pick('l.k = r.k AND l.i = r.i', 'l.k = r.k AND l.g = r.g AND l.id < r.id', 'l.f = r.f AND l.s <> r.s');
  const window = pick(`TUMBLE(ts, ${seconds(10)})`, `HOP(ts, ${seconds(5, 15)})`, `SESSION(ts, ${seconds(3)})`);
  const fired = pick(`TUMBLE(ts, ${seconds(10)})`, `HOP(ts, ${seconds(5, 15)})`);
  const windowed = (call: string) =>
    `SELECT ${list([`${call.replace('(', '_END(')} AS closed`], keys, values)} FROM ${from} GROUP BY ${list([call], keys)}`;
  const fire = (when: string) =>
    `SET 'table.exec.emit.${when}-fire.enabled' = 'true';\nSET 'table.exec.emit.${when}-fire.delay' = '0 s';\n`;
  const queries: Record<(typeof SHAPES)[number], string> = {
    aggregate: `SELECT ${list(keys, values)} FROM ${from} ${pick('', 'WHERE i > 0', 'WHERE id < 0')} ${groupBy} ${pick('', 'HAVING COUNT(*) > 2')}`,
    sets: `SELECT ${list(['k', 'g', 'GROUPING(g, k) AS level'], values)} FROM ${from} GROUP BY ${pick('CUBE', 'ROLLUP')} (k, g)`,
    distinct: `SELECT DISTINCT ${list(['s'], keys)} FROM ${from}`,
    twice: `SELECT n, COUNT(*) AS c, MIN(total) AS least, MAX(s) AS s FROM (SELECT s, COUNT(*) AS n, SUM(d) AS total FROM ${from} GROUP BY s, i) GROUP BY n`,
    topN: `SELECT ${pick('id, place', 'id, s')} FROM ${NUMBERED(from, `${partition}ORDER BY ${pick('s DESC', 'd', 'f DESC NULLS FIRST')}, id`)} WHERE ${pick('place <= 3', 'place < 3', ...(maySkip ? ['place = 2', 'place BETWEEN 2 AND 4'] : []))}`,
    first: `SELECT id, k FROM ${NUMBERED('(SELECT *, PROCTIME() AS pt FROM events)', `${partition}ORDER BY ${pick('ts', 'pt', 'ts DESC', 'pt DESC')}`)} WHERE place = 1`,
    limit: `SELECT id, s FROM ${from} ORDER BY ${pick('d DESC', '2', 'i + g')}, id LIMIT ${pick('4', maySkip ? '3 OFFSET 2' : '1')}`,
    window: windowed(window),
    firing: `${pick(fire('late'), fire('early'), fire('early') + fire('late'))}SET 'table.exec.emit.allow-lateness' = '${pick(2, 7, 12)} s';\n${windowed(fired)}`,
    join: `SELECT l.id, r.id AS other FROM ${left} ${pick('', 'LEFT', 'RIGHT', 'FULL')} JOIN ${right} ON ${on}`,
    semi: `SELECT id FROM ${left} WHERE ${pick(`${negated}EXISTS (SELECT 1 FROM ${right} WHERE ${on})`, `l.i ${negated}IN (SELECT r.i FROM ${right} WHERE r.id > 50)`)}`,
    mark: `SELECT id, ${pick(`${negated}EXISTS (SELECT 1 FROM ${right} WHERE l.k = r.k AND l.i = r.i)`, `l.i ${negated}IN (SELECT r.i FROM ${right} WHERE r.id > 50)`)} AS found FROM ${left}`,
    scalar: pick(
      `SELECT id FROM ${left} WHERE d > (SELECT MIN(d) + 1 FROM ${right})`,
      `SELECT k, COUNT(*) AS n FROM ${left} GROUP BY k HAVING COUNT(*) * 6 > (SELECT COUNT(*) FROM ${right})`,
      `SELECT id, (SELECT s FROM events WHERE id = 9) AS ninth FROM ${left}`,
    ),
    correlated: `SELECT id, (SELECT ${pick('COUNT(*)', 'MAX(r.d)', 'SUM(r.g) * 2')} FROM ${right} WHERE r.k = l.k AND l.s = r.s) AS peers FROM ${left}`,
    lateral: `SELECT l.k, t.id FROM (SELECT DISTINCT k FROM events) l, LATERAL (SELECT id, k FROM events WHERE k = l.k ORDER BY id DESC LIMIT 2) t`,
    setOperation: `SELECT k, g FROM ${left} ${pick('UNION', 'INTERSECT', 'EXCEPT', 'INTERSECT ALL', 'EXCEPT ALL')} SELECT k, g FROM ${right} WHERE id > 30`,
  };
  const isOneWay = /^(aggregate|distinct|twice|first|firing)$/.test(shape) || (shape === 'topN' && input === 'appends');
  return {
    sql: `${isBatch ? "SET 'execution.runtime-mode' = 'batch';\n" : ''}${TABLE}${queries[shape]};\n`,
    // In that LATERAL, Flink 2.3.0 takes a NULL for equal to a NULL.
    rows: shape === 'lateral' ? rows.map((row) => ({ ...row, k: row.k ?? 'z' })) : rows,
    hasOneSequence: !isBatch && isOneWay && input !== 'best',
  };
});
