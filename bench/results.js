import { deepStrictEqual, ok } from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER } from './data.js';
import { wsqlc } from './timing.js';

/** Rows of JSON Lines as sorted texts. The totals here are far below 2^53 cents, so a double tells them apart. */
export function canonicalRows(jsonLines) {
  const text = (value) =>
    typeof value === 'string' && /^\d{4}-\d\d-\d\d /.test(value) ? Date.parse(`${value.replace(' ', 'T')}Z`) : value;
  const lines = jsonLines.split('\n').filter(Boolean);
  return lines.map((line) => JSON.stringify(Object.values(JSON.parse(line)).map(text))).sort();
}

export function rowsOfRun(script) {
  const output = join(FOLDER, 'result.jsonl');
  wsqlc(['run', script, '--format', 'jsonl'], { output });
  return canonicalRows(readFileSync(output, 'utf8'));
}

/** A time means nothing unless both sides did the same work. */
export function requireSameRows(ours, theirs, what) {
  ok(ours.length > 0, `${what}: no rows`);
  const first = ours.findIndex((row, index) => row !== theirs[index]);
  deepStrictEqual(
    [ours.length, ours[first]],
    [theirs.length, theirs[first]],
    `${what}: the results differ at ${ours[first]} / ${theirs[first]}`,
  );
}
