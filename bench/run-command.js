import { equal } from 'node:assert';
import { eventFile, eventTable, ROWS, scriptFile } from './data.js';
import { duckDbTumble } from './peers/duckdb.js';
import { OVERLAPPING, QUERIES } from './queries.js';
import { requireSameRows, rowsOfRun } from './results.js';
import { printRow, rate, ROUNDS, sideBySide, wsqlc } from './timing.js';

const scriptOver = (path, name, query) => scriptFile(name, [eventTable(path), query]);

export async function againstDuckDb() {
  const script = scriptOver(eventFile(), 'TUMBLE', QUERIES.TUMBLE);
  const duckDb = await duckDbTumble(eventFile());
  requireSameRows(rowsOfRun(script), duckDb.rows, 'DuckDB');
  const [ours, theirs] = await sideBySide([() => wsqlc(['run', script]), duckDb.run], ROUNDS * 2 + 1);
  printRow(
    '`run` TUMBLE: speed against DuckDB on one thread',
    theirs / ours,
    `${rate(ROWS, ours)} against ${rate(ROWS, theirs)}`,
  );
}

export async function overlap() {
  for (const [name, query, tumbleName, tumbleQuery] of OVERLAPPING) {
    const tumble = scriptOver(eventFile(), tumbleName, tumbleQuery);
    const hop = scriptOver(eventFile(), name, query);
    const rows = rowsOfRun(hop);
    equal(
      rows.reduce((sum, row) => sum + JSON.parse(row)[3], 0),
      ROWS * 60,
      'each row counts in sixty windows',
    );
    const [hopping, tumbling] = await sideBySide(
      [() => wsqlc(['run', hop]), () => wsqlc(['run', tumble])],
      ROUNDS * 2 + 1,
    );
    printRow(
      `\`run\` ${name}: time against ${tumbleName}`,
      hopping / tumbling,
      `${rate(ROWS, hopping)}, writing ${rows.length.toLocaleString('en')} rows against ${rowsOfRun(tumble).length.toLocaleString('en')}`,
    );
  }
}
