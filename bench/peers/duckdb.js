import { DuckDBInstance } from '@duckdb/node-api';
import { canonicalRows } from '../results.js';

/** The TUMBLE query on one thread. Only the query is timed: not loading DuckDB, nor turning its rows into text. */
export async function duckDbTumble(path) {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  const sql = `SELECT date_trunc('minute', ts) AS opened, opened + INTERVAL 1 MINUTE, k, COUNT(*), SUM(amount)
    FROM read_csv('${path}', header = false, auto_detect = false, delim = ',',
      columns = { ts: 'TIMESTAMP', k: 'VARCHAR', g: 'VARCHAR', amount: 'DECIMAL(10, 2)' })
    GROUP BY opened, k`;
  const rows = (await connection.runAndReadAll(sql)).getRows();
  const lines = rows.map(([start, end, key, count, total]) =>
    JSON.stringify([String(start), String(end), key, Number(count), Number(String(total))]),
  );
  return { rows: canonicalRows(lines.join('\n')), run: () => connection.run(sql) };
}
