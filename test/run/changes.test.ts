import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from '@jest/globals';
import { previewOf } from '../../src/cli/run/preview.js';
import { Status } from '../../src/cli/run/status.js';
import { deliveryOf } from '../../src/execute/deliveries.js';
import { RemainingRows } from '../../src/formats/remaining-rows.js';
import { folderWith, MAIN, wsqlc } from '../support/command.js';
import { tableOf } from './reading.js';

const WORDS = "CREATE TABLE words (word STRING) WITH ('connector' = 'filesystem', 'path' = 'words', 'format' = 'csv');";
const COUNTS = 'SELECT word, COUNT(*) AS n FROM words GROUP BY word;';

function run(sql: string, args: string[] = [], input?: string) {
  return wsqlc(['run', 'job.sql', ...args], { cwd: folderWith({ 'job.sql': sql, words: 'a\nb\na\n' }), input });
}

describe('a result that updates', () => {
  test('is written as changes, which a table of changes reads back', () => {
    const { stdout } = run(WORDS + COUNTS);
    expect(stdout).toBe(
      '{"$kind":"INSERT","word":"a","n":1}\n{"$kind":"INSERT","word":"b","n":1}\n' +
        '{"$kind":"UPDATE_BEFORE","word":"a","n":1}\n{"$kind":"UPDATE_AFTER","word":"a","n":2}\n',
    );
    const sql = `CREATE TABLE counts (word STRING, n BIGINT, PRIMARY KEY (word) NOT ENFORCED)
      WITH ('connector' = 'upsert-kafka'); SELECT SUM(n) AS total FROM counts;`;
    expect(run(sql, ['--input', '-', '--final'], stdout).stdout).toBe('{"total":3}\n');
  });

  test.each([
    ['csv', '$kind,word,n\nINSERT,a,1\n'],
    ['table', '$kind          word  n\n-------------  ----  -\nINSERT         a     1\n'],
  ])('has $kind in %s too', (format, start) => {
    expect(run(WORDS + COUNTS, ['--format', format]).stdout.slice(0, start.length)).toBe(start);
  });

  test('--final writes and counts only the rows that remain', () => {
    expect(run(WORDS + COUNTS, ['--final', '--format', 'csv'])).toMatchObject({
      stdout: 'word,n\nb,1\na,2\n',
      stderr: expect.stringContaining('3 rows read, 2 written'),
    });
  });

  test("--final keeps one row for each key of a sink's, also of a result that only appends", () => {
    const sql = `${WORDS} CREATE TABLE latest (word STRING, k INT PRIMARY KEY NOT ENFORCED);
      INSERT INTO latest SELECT word, 1 FROM words;`;
    expect(run(sql, ['--final']).stdout).toBe('{"word":"a","k":1}\n');
  });

  test('--final warns of a retraction that matches no row', () => {
    const sql = "CREATE TABLE t (a INT) WITH ('format' = 'canal-json'); SELECT a FROM t;";
    const { stderr } = run(sql, ['--final', '--input', '-'], '{"a":1}\n{"$kind":"DELETE","a":2}\n');
    expect(stderr).toContain('warning: in result, 1 change takes back a row that was never there');
  });

  test('may not have a column named $kind', () => {
    expect(run(`${WORDS} SELECT COUNT(*) AS \`$kind\` FROM words;`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('rename that column'),
    });
  });

  (process.platform === 'win32' ? test.skip : test)('Ctrl-C ends a pipe with the table as it stands', async () => {
    const child = spawn(process.execPath, [MAIN, 'run', 'job.sql', '--input', '-', '--final', '--format', 'jsonl'], {
      cwd: folderWith({ 'job.sql': `${WORDS} SELECT COUNT(*) AS n FROM words; SELECT word FROM words;` }),
    });
    let stdout = '';
    child.stdout.on('data', (chunk) => (stdout += chunk));
    child.stdin.write('a\na\n');
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([130, null]);
    expect(stdout).toMatch(/\{"\$output":"result","n":2\}\n$/);
  });
});

test('a key shows its earlier row again when the later is taken back', () => {
  const table = new RemainingRows(true, [0]);
  table.apply(0, [1, 'a']);
  table.apply(0, [1, 'b']);
  expect([...table.rows()]).toEqual([[1, 'b']]);
  table.apply(3, [1, 'b']);
  expect([...table.rows()]).toEqual([[1, 'a']]);
});

test("a terminal shows the table's first rows, and erases them before it shows more", () => {
  const delivery = deliveryOf({ name: 'result', columns: tableOf('n INT').columns, updates: true }, 'updating');
  for (const n of [1, 2, 3]) delivery.remaining?.apply(0, [n]);
  let [now, shown] = [0, ''];
  const status = new Status({ isTTY: true, write: (text) => (shown += text) }, () => now);
  now = 1000;
  status.showProgress(3, undefined, () => previewOf([delivery], 'UTC', 7));
  status.hideProgress();
  expect(shown).toBe('\r\x1b[K\x1b[?7ln\n-\n1\n2\n...\n3 rows read\x1b[?7h\r\x1b[5A\x1b[J');
});

test('a query that outgrows the heap stops with a way out', async () => {
  const words = Array.from({ length: 1_000_000 }, (_, index) => `w${index}\n`).join('');
  const child = spawn(process.execPath, ['--max-old-space-size=64', MAIN, 'run', 'job.sql', '--final'], {
    cwd: folderWith({ 'job.sql': WORDS + COUNTS, words }),
  });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  expect(await once(child, 'close')).toEqual([1, null]);
  expect(stderr).toMatch(/error: this query holds more rows than fit in memory.*`wsqlc submit`\nstopped early/);
}, 60_000);
