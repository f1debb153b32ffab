import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { compile } from '../src/index.js';
import { folderWith, MAIN, wsqlc } from './support/command.js';

const LEGACY = "SELECT COUNT(*) FROM t GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE);\n";
const MODERN = compile(LEGACY).output;

test("the README's example prints what the README shows", () => {
  const { status, stdout } = wsqlc(['compile', 'examples/revenue.sql']);
  const readme = readFileSync('README.md', 'utf8');
  const queries = (script: string) => script.slice(script.indexOf('-- Revenue'));
  expect(status).toBe(0);
  expect(readme).toContain(queries(readFileSync('examples/revenue.sql', 'utf8')));
  expect(readme).toContain(queries(stdout));
});

test('savepoints are mentioned once, and only if a window was rewritten', () => {
  const { status, stdout, stderr } = wsqlc(['compile', '-'], { input: LEGACY + LEGACY });
  expect([status, stdout, stderr.match(/savepoint/g)?.length]).toEqual([0, MODERN + MODERN, 1]);
  expect(wsqlc(['compile', '-'], { input: MODERN })).toMatchObject({ status: 0, stdout: MODERN, stderr: '' });
});

test('a warning has the place, the line, the cost and the way out, and exits with 0', () => {
  const cwd = folderWith({
    'job.sql': MODERN.replace(' GROUP BY window_start, window_end', '\n\tGROUP BY window_start'),
  });
  expect(wsqlc(['compile', 'job.sql'], { cwd })).toMatchObject({
    status: 0,
    stderr: `warning[group-by-both-bounds]: GROUP BY has window_start but not window_end
 --> job.sql:2:11
  |
2 |     GROUP BY window_start;
  |              ^^^^^^^^^^^^
  = Flink runs this as a plain aggregate: it emits updates and keeps its state for ever.
  = fix: add window_end to GROUP BY

`,
  });
});

test('the flags reach the compiler', () => {
  const cwd = folderWith({
    '1.20': "SELECT a FROM t GROUP BY TUMBLE(ts, INTERVAL '1' DAY), ROLLUP (a)",
    'a.sql': 'CREATE TABLE base (a INT, ts TIMESTAMP_LTZ(3), WATERMARK FOR ts AS ts)',
    'b.sql': 'CREATE VIEW t AS SELECT * FROM base',
  });
  const run = (...flags: string[]) =>
    wsqlc(['compile', '--schema', 'a.sql', '--schema', 'b.sql', '1.20', ...flags], { cwd });
  expect(run().stderr).toContain('--time-zone');
  expect(run('--time-zone', 'Asia/Tokyo', '--time-zone', 'UTC', '--flink', '1.20').stdout).toContain('GROUPING SETS');
  expect(run('--mode=batch', '--grouping', 'union').stdout).toContain('CAST(NULL AS INT)');
  expect(wsqlc(['compile', '-', '--flink', '1.18'], { input: LEGACY.replace('TUMBLE', 'SESSION') }).stderr).toContain(
    '1.18 has no SESSION',
  );
});

describe('errors in the SQL exit with 1', () => {
  test('standard output still has the whole script', () => {
    expect(wsqlc(['compile', '-'], { input: `SELECT (;\n${LEGACY}` })).toMatchObject({
      status: 1,
      stdout: `SELECT (;\n${MODERN}`,
      stderr: expect.stringContaining('--> <stdin>:1:9'),
    });
  });

  test('an output file stays as it was', () => {
    const cwd = folderWith({ 'in.sql': `SELECT (;\n${LEGACY}`, 'out.sql': 'old' });
    expect(wsqlc(['compile', 'in.sql', '-o', 'out.sql'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('not written'),
    });
    expect(readFileSync(join(cwd, 'out.sql'), 'utf8')).toBe('old');
  });

  test('an error in a schema is shown in that file', () => {
    const cwd = folderWith({ 'in.sql': LEGACY, 'tables.sql': 'CREATE TABLE t (a INT,);' });
    expect(wsqlc(['compile', 'in.sql', '--schema', 'tables.sql'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--> tables.sql:1:23'),
    });
  });

  test('a huge file is refused', () => {
    const cwd = folderWith({ 'huge.sql': '' });
    truncateSync(join(cwd, 'huge.sql'), 3_000_000_000);
    expect(wsqlc(['compile', 'huge.sql'], { cwd })).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('huge.sql is past the limit'),
    });
  });

  test('a long line is cut around the place, and control characters do not reach the terminal', () => {
    const { stderr } = wsqlc(['compile', '-'], {
      input: `SELECT ${'a, '.repeat(5000)}'\x1b[2J' ) ${'b '.repeat(5000)}`,
    });
    const [, , , shown, marker] = stderr.split('\n');
    expect([stderr.length < 600, stderr.includes('\x1b'), shown[marker.indexOf('^')]]).toEqual([true, false, ')']);
  });
});

describe('-o', () => {
  test('replaces a file through its link, keeps its mode, and leaves nothing beside it', () => {
    const cwd = folderWith({ 'job.sql': LEGACY });
    chmodSync(join(cwd, 'job.sql'), 0o640);
    symlinkSync('job.sql', join(cwd, 'link.sql'));
    expect(wsqlc(['compile', 'job.sql', '-o', 'link.sql'], { cwd })).toMatchObject({ status: 0, stdout: '' });
    expect(readFileSync(join(cwd, 'job.sql'), 'utf8')).toBe(MODERN);
    expect([statSync(join(cwd, 'job.sql')).mode & 0o777, lstatSync(join(cwd, 'link.sql')).isSymbolicLink()]).toEqual([
      0o640,
      true,
    ]);
    expect(readdirSync(cwd)).toEqual(['job.sql', 'link.sql']);
  });

  test('writes into a named pipe and does not replace it', () => {
    const cwd = folderWith({ 'job.sql': LEGACY });
    const script = 'mkfifo pipe; cat pipe & "$0" "$1" compile job.sql -o pipe; wait';
    expect(spawnSync('sh', ['-c', script, process.execPath, MAIN], { cwd, encoding: 'utf8' }).stdout).toBe(MODERN);
    expect(statSync(join(cwd, 'pipe')).isFIFO()).toBe(true);
  });
});

test('a reader that stops early ends it quietly', () => {
  const cwd = folderWith({ 'job.sql': MODERN.repeat(5000) });
  const result = spawnSync(
    'bash',
    ['-o', 'pipefail', '-c', '"$0" "$1" compile job.sql | head -c 6', process.execPath, MAIN],
    { cwd, encoding: 'utf8' },
  );
  expect(result).toMatchObject({ status: 0, stdout: 'SELECT', stderr: '' });
});

test.each([
  ['', 'name a command'],
  ['compil job.sql', 'Did you mean compile?'],
  ['compile', 'Not enough'],
  ['compile job.sql --shema x', 'Unknown argument: shema'],
  ['compile job.sql --flink 9', '--flink: "9" is not one of'],
  ['compile job.sql --mode fast', 'Invalid values'],
  ['compile job.sql --time-zone Nowhere', '--time-zone: "Nowhere" is not a time zone'],
  ['compile job.sql -o', 'Not enough arguments'],
  ['compile job.sql -o job.ts', 'job.ts would hold SQL; add --target ts'],
  ['compile - --schema -', 'only one file'],
  ['compile absent.sql', 'cannot read absent.sql: no such file'],
  ['compile .', 'cannot read .: it is a folder'],
  ['compile image.png', 'it is not text'],
  ['compile job.sql --schema absent.sql', 'cannot read absent.sql'],
  ['compile job.sql -o absent/out.sql', 'cannot write absent/out.sql: no such file'],
  ['compile job.sql -o .', 'cannot write .: it is a folder'],
])('"wsqlc %s" exits with 2 and says why', (line, message) => {
  const cwd = folderWith({ 'job.sql': LEGACY, 'image.png': Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex') });
  const { status, stdout, stderr } = wsqlc(line.split(' ').filter(Boolean), { cwd, input: '' });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('--help and --version exit with 0', () => {
  expect(wsqlc(['compile', '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--grouping') });
  expect(wsqlc(['--version'])).toMatchObject({
    status: 0,
    stdout: `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`,
  });
});
