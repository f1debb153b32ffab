import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { lintFile } from '../src/compiler/lint/index.js';
import { resolveOptions } from '../src/compiler/options.js';
import { SCHEMA, SNAPSHOTS } from './support/cases.js';

const VERDICTS: { name: string; refused: boolean; sql: string }[] = readFileSync(
  join(SNAPSHOTS, 'verdicts.jsonl'),
  'utf8',
)
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** A catalog may have the function, so this refusal is only a warning. */
const WARNED = 'other-dialect-function';

test.each(VERDICTS.flatMap((verdict) => ['1.20', '2.3'].map((flink) => ({ ...verdict, flink }))))(
  "$name gets Flink $flink's verdict",
  ({ name, refused, sql, flink }) => {
    const findings = lintFile('job.sql', sql, resolveOptions({ schema: SCHEMA, flink }));
    if (name === WARNED) expect(findings).toMatchObject([{ rule: 'unknown-function', severity: 'warning' }]);
    else expect(findings.some(({ severity }) => severity === 'error')).toBe(refused);
  },
);
