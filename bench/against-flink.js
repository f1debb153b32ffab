import { eventFile, eventTable, ROWS, scriptFile } from './data.js';
import { nexmarkCases } from './nexmark.js';
import { startFlink } from './peers/flink.js';
import { ONE_LONG_WINDOW, QUERIES } from './queries.js';
import { requireSameRows, rowsOfRun } from './results.js';
import { printRow, rate, ROUNDS, sideBySide, wsqlc } from './timing.js';

async function compare(cases) {
  const flink = await startFlink();
  try {
    for (const { name, tables, query, rows } of cases) {
      const script = scriptFile(name, [...tables, query]);
      requireSameRows(rowsOfRun(script), await flink.rowsOf(tables, query), name);
      const contenders = [
        () => wsqlc(['run', script]),
        () => flink.runJob(tables, query),
        () => flink.runEmptyJob(tables, query),
      ];
      // Flink's jobs are long, and so vary less.
      const [ours, whole, overhead] = await sideBySide(contenders, Math.min(ROUNDS, 3));
      printRow(
        `\`run\` ${name}: speed against Flink`,
        (whole - overhead) / ours,
        `${rate(rows, ours)} against ${rate(rows, whole - overhead)}`,
      );
    }
  } finally {
    await flink.stop();
  }
}

export function fiveQueries() {
  const tables = [eventTable(eventFile())];
  return compare(Object.entries(QUERIES).map(([name, query]) => ({ name, tables, query, rows: ROWS })));
}

export function otherWorkloads() {
  return compare([
    {
      name: 'TUMBLE from JSON Lines',
      tables: [eventTable(eventFile({ format: 'json' }))],
      query: QUERIES.TUMBLE,
      rows: ROWS,
    },
    {
      name: 'with a million live keys',
      tables: [eventTable(eventFile({ keys: 1_000_000 }))],
      query: ONE_LONG_WINDOW,
      rows: ROWS,
    },
    ...nexmarkCases(),
  ]);
}
