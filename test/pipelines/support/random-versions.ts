import fc from 'fast-check';
import type { AnyRow } from './modules.js';

/** The tables `probes` and `rates`, and `changes`, which is a Debezium log of the rates. No row of them is late. */
export function versionTables(folder: string): string {
  const watermark = "WATERMARK FOR ts AS ts - INTERVAL '10' SECOND";
  const file = (name: string, format = 'json') =>
    `WITH ('connector' = 'filesystem', 'path' = '${folder}/${name}.jsonl', 'format' = '${format}')`;
  const rate = 'k STRING, g INT, rate INT, ts TIMESTAMP(3)';
  const key = 'PRIMARY KEY (k) NOT ENFORCED';
  const kept = (by: string, order: string) =>
    `SELECT k, g, rate, ts FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ${by} ORDER BY ${order}) AS n FROM rates) WHERE n = 1`;
  return `CREATE TABLE probes (id INT, k STRING, g INT, ts TIMESTAMP(3), ${watermark}) ${file('probes')};
CREATE TABLE rates (${rate}, ${watermark}) ${file('rates')};
CREATE TABLE keyed (${rate}, ${watermark}, ${key}) ${file('keyed')};
CREATE TABLE changes (${rate}, ${watermark}, ${key}) ${file('changes', 'debezium-json')};
CREATE VIEW latest AS ${kept('k', 'ts DESC')};
CREATE VIEW latest_by_two AS ${kept('k, g', 'ts DESC')};
`;
}

const asOf = (join: string, table: string, condition: string) =>
  `FROM probes p ${join} ${table} FOR SYSTEM_TIME AS OF p.ts AS r ON ${condition}`;
const pairs = (...parts: Parameters<typeof asOf>) => `SELECT p.id, r.rate, r.ts AS since ${asOf(...parts)}`;

export const TEMPORAL_JOINS = [
  pairs('JOIN', 'latest', 'p.k = r.k'),
  pairs('LEFT JOIN', 'latest', 'p.k = r.k AND r.rate > p.id'),
  pairs('LEFT JOIN', 'latest', 'p.k = r.k AND p.g = r.g'),
  pairs('JOIN', 'latest', 'p.k = r.k WHERE p.g = r.g AND r.rate > 3'),
  pairs('LEFT JOIN', 'latest_by_two', 'p.g = r.g AND r.k = p.k'),
  pairs('LEFT JOIN', 'keyed', 'p.k = r.k'),
  pairs('LEFT JOIN', 'changes', 'p.k = r.k'),
  `SELECT p.id, r.rate, s.rate AS other ${asOf('JOIN', 'latest', 'p.k = r.k')} LEFT JOIN keyed FOR SYSTEM_TIME AS OF p.ts AS s ON s.k = r.k`,
  `SELECT TUMBLE_END(p.ts, INTERVAL '20' SECOND) AS closed, SUM(r.rate) AS total ${asOf('JOIN', 'keyed', 'p.k = r.k')} GROUP BY TUMBLE(p.ts, INTERVAL '20' SECOND)`,
];

/** Times are whole seconds, so that many rows come exactly as a version starts. */
const events = fc
  .array(
    fc.record({
      k: fc.constantFrom('a', 'a', 'b', 'é', null),
      g: fc.constantFrom(1, 2, null),
      step: fc.constantFrom(0, 1, 1, 2, 9),
      lag: fc.constantFrom(0, 0, 0, 1, 4, 9),
    }),
    { minLength: 50, maxLength: 60 },
  )
  .map((steps) => {
    let time = Date.UTC(2026, 0, 1);
    const text = (millis: number) => new Date(millis).toISOString().replace('T', ' ').slice(0, -1);
    return steps.map(({ k, g, step, lag }) => ({ k, g, ts: text((time += step * 1000) - lag * 1000) }));
  });

export const randomVersions: fc.Arbitrary<Record<string, AnyRow[]>> = fc.tuple(events, events).map(([left, right]) => {
  const rates = right.map((row, rate) => ({ ...row, rate }));
  const keyed = rates.filter(({ k }) => k !== null);
  return { probes: left.map((row, id) => ({ id, ...row })), rates, keyed, changes: changesOf(keyed) };
});

/** Every fifth row deletes its key. A retraction has the time of its change, so that it is not late. */
function changesOf(rows: AnyRow[]): AnyRow[] {
  const current = new Map<unknown, AnyRow>();
  return rows.flatMap((row, index) => {
    const before = current.has(row.k) && { ...current.get(row.k), ts: row.ts };
    current.set(row.k, row);
    if (!before) return [{ $kind: 'INSERT', ...row }];
    if (index % 5)
      return [
        { $kind: 'UPDATE_BEFORE', ...before },
        { $kind: 'UPDATE_AFTER', ...row },
      ];
    current.delete(row.k);
    return [{ $kind: 'DELETE', ...before }];
  });
}

export function asDebezium(changes: AnyRow[]): AnyRow[] {
  const rows = changes.map((change) => Object.fromEntries(Object.entries(change).filter(([name]) => name !== '$kind')));
  return changes.flatMap(({ $kind }, index): AnyRow[] => {
    if ($kind === 'INSERT') return [{ op: 'c', after: rows[index] }];
    if ($kind === 'DELETE') return [{ op: 'd', before: rows[index] }];
    return $kind === 'UPDATE_AFTER' ? [{ op: 'u', before: rows[index - 1], after: rows[index] }] : [];
  });
}
