import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { applyPatch } from 'diff';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { patchOf } from '../../src/cli/migrate/patch.js';
import { walk } from '../../src/cli/repository/walk.js';
import { applyEdits } from '../../src/source/edits.js';
import { folderWith, wsqlc } from '../support/command.js';
import { compiled } from './migration.js';

const QUERY = "-- 窗口\r\nSELECT COUNT(*) FROM sales GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)";
const [COMPILED = ''] = compiled([QUERY]);
const DAILY = QUERY.replace('MINUTE', 'DAY');

function repository(files: Record<string, string | Uint8Array>): string {
  const root = folderWith({});
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

test('it shows a diff and a summary, and changes nothing', () => {
  const cwd = repository({ 'a.sql': QUERY, 'b/daily.sql': DAILY, 'c.go': QUERY, 'd.png': new Uint8Array([1, 0, 2]) });
  const { status, stdout, stderr } = wsqlc(['migrate', '.'], { cwd });
  expect(status).toBe(0);
  expect((stdout + stderr).replaceAll('\r', '␍')).toMatchSnapshot();
  expect(readFileSync(join(cwd, 'a.sql'), 'utf8')).toBe(QUERY);
});

test('--write keeps the mode and the encoding, and --check then passes', () => {
  const encodings = ['gbk', 'utf-16', 'utf8'];
  const bytes = (text: string, encoding: string) => iconv.encode(text, encoding, { addBOM: encoding !== 'gbk' });
  const cwd = repository(Object.fromEntries(encodings.map((name) => [`${name}.sql`, bytes(QUERY, name)])));
  chmodSync(join(cwd, 'gbk.sql'), 0o751);
  const check = wsqlc(['migrate', '.', '--check'], { cwd });
  expect(check.status).toBe(1);
  expect(check.bytes.includes(iconv.encode('窗口', 'gbk'))).toBe(true);
  expect(wsqlc(['migrate', '.', '--write'], { cwd })).toMatchObject({ status: 0, stdout: '' });
  for (const name of encodings) expect(readFileSync(join(cwd, `${name}.sql`))).toEqual(bytes(COMPILED, name));
  expect(statSync(join(cwd, 'gbk.sql')).mode & 0o777).toBe(0o751);
  expect(readdirSync(cwd)).toHaveLength(3);
  expect(wsqlc(['migrate', '.', '--check'], { cwd })).toMatchObject({ status: 0, stdout: '' });
});

test('--strict leaves what --schema then proves safe', () => {
  const cwd = repository({ 'a.sql': DAILY, 'ddl.txt': 'CREATE TABLE sales (ts TIMESTAMP(3), WATERMARK FOR ts AS ts)' });
  expect(wsqlc(['migrate', 'a.sql', '--strict'], { cwd })).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('Left (1)'),
  });
  expect(wsqlc(['migrate', 'a.sql', '--strict', '--schema', 'ddl.txt'], { cwd }).stderr).toContain('Rewritten (1)');
});

test.each([
  [['a.sql', 'missing', '--write'], 'cannot read missing: no such file or folder'],
  [['a.sql', '--write', '--check'], 'mutually exclusive'],
  [['a.sql', '--write', '--schema', 'bad.txt'], 'the schema has errors'],
])('%j is refused before any change', (args, message) => {
  const cwd = repository({ 'a.sql': QUERY, 'bad.txt': 'CREATE TABLE (' });
  expect(wsqlc(['migrate', ...args], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(readFileSync(join(cwd, 'a.sql'), 'utf8')).toBe(QUERY);
});

test('what it cannot read is named, and the rest is still migrated', () => {
  const cwd = repository({ 'a.sql': new Uint8Array([65, 66, 0, 0, 0, 0]), 'huge.sql': '', 'z.sql': QUERY });
  truncateSync(join(cwd, 'huge.sql'), 20_000_001);
  symlinkSync(join(repository({ 'x.sql': QUERY }), 'x.sql'), join(cwd, 'outside.sql'));
  const { stderr } = wsqlc(['migrate', '.', '--write'], { cwd });
  expect(stderr).toMatch(/a\.sql: it holds NUL.*\n.*huge\.sql was not read.*\n.*outside\.sql is a link/);
  expect(stderr).toContain('Changed 1 file.');
  expect(readFileSync(join(cwd, 'outside.sql'), 'utf8')).toBe(QUERY);
});

test('SQL in a file that is not text fails --check, and a video does not', () => {
  const check = (files: Record<string, string>) => wsqlc(['migrate', '.', '--check'], { cwd: repository(files) });
  expect(check({ 'A.java': `run("${QUERY}"); char c = '\0';` })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/error: .*A\.java: it holds NUL/),
  });
  expect(check({ 'clip.ts': 'G@\0\0\0\0' }).status).toBe(0);
});

test('no ignore rule hides a file that Git tracks', () => {
  const files = { 'app/.gitignore': 'tmp/', 'app/tmp/kept.sql': '', 'app/tmp/gone.sql': '', 'app/tmp/scratch.sql': '' };
  const root = repository(files);
  // In a hook, Git's variables would lead to the repository that the tests run in.
  const env = { PATH: process.env.PATH };
  for (const args of [['init'], ['add', '--force', 'tmp/kept.sql', 'tmp/gone.sql']])
    execFileSync('git', args, { cwd: join(root, 'app'), env, stdio: 'ignore' });
  rmSync(join(root, 'app/tmp/gone.sql'));
  for (const path of [root, join(root, 'app')]) {
    const found = [...walk([path])].map(({ name }) => name).filter((name) => name.endsWith('.sql'));
    expect(found).toEqual([join(root, 'app/tmp/kept.sql')]);
  }
});

test('the walk honours ignore files above and below, and gives each file once', () => {
  const names = [
    'build/a.sql',
    'jobs/a.gen.sql',
    'jobs/keep.gen.sql',
    'jobs/A.GEN.sql',
    'jobs/local.sql',
    'node_modules/a.sql',
  ];
  const root = repository({
    ...Object.fromEntries(names.map((name) => [name, ''])),
    '.git/info/exclude': 'local.sql',
    '.gitignore': '\uFEFF/build/\r\n*.gen.sql\r\n',
    'jobs/.gitignore': '!keep.gen.sql',
  });
  symlinkSync('..', join(root, 'jobs/loop'));
  const found = (...paths: string[]) =>
    [...walk(paths.map((path) => join(root, path)))]
      .map(({ name }) => name.slice(root.length + 1))
      .filter((name) => name.endsWith('sql'));
  expect(found('.', 'jobs', 'jobs/keep.gen.sql')).toEqual(['jobs/A.GEN.sql', 'jobs/keep.gen.sql']);
  expect(found('jobs')).toEqual(['jobs/A.GEN.sql', 'jobs/keep.gen.sql']);
  expect(found('.', 'build', 'jobs/a.gen.sql').slice(2)).toEqual(['build/a.sql', 'jobs/a.gen.sql']);
});

test('a patch gives the edited text, whatever the edits', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b\n', '\n', 'c\n'), minLength: 1, maxLength: 60, size: 'max' });
  const change = fc.record({ gap: fc.nat(30), length: fc.nat(4), text: fc.constantFrom('', 'x', '\n', 'y\nz') });
  const property = fc.property(text, fc.array(change, { maxLength: 4 }), (before, changes) => {
    let end = 0;
    const edits = changes
      .map(({ gap, length, text }) => ({ start: end + gap, end: (end += gap + length), text }))
      .filter((edit) => edit.end <= before.length);
    const after = applyEdits(before, edits);
    fc.pre(after !== before && after !== '');
    const { header, body } = patchOf('a.sql', before, edits);
    expect(applyPatch(before, header + body)).toBe(after);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
