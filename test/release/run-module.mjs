// Runs a recorded module on the built `wsqlc/runtime`, and prints its rows in each of the ways that it can be driven.
// Usage: node run-module.mjs MODULE ROWS
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { pathToFileURL } from 'node:url';

const [modulePath, rowsPath] = process.argv.slice(2);
const { createPipeline, streamPipeline } = await import(pathToFileURL(modulePath));
const { tables, functions } = await import(pathToFileURL(rowsPath));
const [, list] = /streamResults\(\s*defineQuery\(.*?\),\s*(\[.*?\])/s.exec(readFileSync(modulePath, 'utf8'));
const names = JSON.parse(list);
const options = { functions, now: () => Date.UTC(2024, 1, 29, 23, 59, 0, 250) };

/** Keeps apart what JSON would not: a bigint from a number, a Map from an object, NaN from NULL. */
function exactly(_, value) {
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Map) return { map: [...value] };
  if (value instanceof Uint8Array) return { bytes: [...value] };
  if (typeof value !== 'number' || Number.isSafeInteger(value)) return value;
  // The last digits of Math's functions differ between versions of Node.
  return { double: value.toPrecision(12) };
}

const textOf = (row) => JSON.stringify(row, exactly);

/** Takes one row of each table in turn. */
function pushed({ restoring }) {
  const rows = [];
  const start = (restore) => createPipeline({ ...options, restore, onResult: (row) => rows.push(textOf(row)) });
  let pipeline = start();
  for (let at = 0; names.some((name) => at < tables[name].length); at++) {
    if (restoring && at % 7 === 3) pipeline = start(JSON.parse(JSON.stringify(pipeline.snapshot())));
    for (const name of names) if (at < tables[name].length) pipeline.push(name, tables[name][at]);
  }
  pipeline.end();
  return rows;
}

async function streamed() {
  const rows = [];
  const inputs = Object.fromEntries(names.map((name) => [name, tables[name]]));
  for await (const { row } of streamPipeline(inputs, options)) rows.push(textOf(row));
  return rows;
}

const ways = {
  pushed: pushed({ restoring: false }),
  restored: pushed({ restoring: true }),
  streamed: await streamed(),
};
process.stdout.write(JSON.stringify(ways));
