import { rmSync } from 'node:fs';
import { eventFile, eventTable, ROWS, scriptFile } from './data.js';
import { QUERIES } from './queries.js';
import { peakMegabytes, printRow } from './timing.js';

export function memory() {
  const files = [eventFile(), eventFile({ rows: ROWS * 10 })];
  for (const [name, query] of Object.entries(QUERIES)) {
    const [small, large] = files.map((path) => peakMegabytes(['run', scriptFile(name, [eventTable(path), query])]));
    printRow(
      `\`run\` ${name}: peak memory at 10 times the rows`,
      large / small,
      `${large.toFixed(0)} MB against ${small.toFixed(0)} MB`,
    );
  }
  rmSync(files[1]);
}
