import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import { parseConfig } from '../../src/config/config.js';
import { wsqlc } from '../support/command.js';
import { project, REVENUE, TABLES } from './project.js';

const fitsShippedSchema = new Ajv().compile(JSON.parse(readFileSync('dist/config.schema.json', 'utf8')));

const EVERY_KEY = {
  $schema: './node_modules/wsqlc/dist/config.schema.json',
  flink: '1.18.1',
  schema: ['sql\\tables.sql'],
  mode: 'batch',
  timeZone: 'Europe/Paris',
  grouping: 'union',
  rules: { 'group-window': 'error', 'odd-space': 'off' },
  build: [{ inputs: 'a', outDir: 'b', target: 'sql', runtime: 'import', flink: '2.3', grouping: 'keep' }],
};

test('a config of the first release, with every key, keeps its meaning', () => {
  expect(fitsShippedSchema(EVERY_KEY)).toBe(true);
  expect(parseConfig(JSON.stringify(EVERY_KEY), 'app/c.json')).toEqual({
    path: 'app/c.json',
    options: { flink: '1.18.1', mode: 'batch', timeZone: 'Europe/Paris', grouping: 'union' },
    schemaPaths: [join('app', 'sql', 'tables.sql')],
    severities: EVERY_KEY.rules,
    steps: [{ ...EVERY_KEY.build[0], inputs: ['a'] }],
  });
});

test.each([
  ['{"timezone": "UTC"}', '1:2: there is no key "timezone"; did you mean "timeZone"?'],
  ['{"build": [{"input": "a"}]}', '1:13: there is no key "input"; did you mean "inputs"?'],
  ['{"build": {"inputs": "a", "output": "b"}}', '1:27: there is no key "output"; did you mean "outDir"?'],
  ['{"rules": {"group-windw": "off"}}', '1:12: there is no rule "group-windw"; did you mean "group-window"?'],
  ['{"rules": {"syntax": "off"}}', '1:22: "syntax" cannot be "off"; it can be "error"'],
  ['{"constructor": 1}', '1:2: there is no key "constructor"; the keys here are "$schema", "flink"'],
  ['{\n  "flink": 1.20\n}', '2:12: "flink" must be a string; put it in double quotes'],
  ['{"flink": "1.2"}', '1:11: "flink" cannot be "1.2"'],
  ['{"build": [{}]}', '1:12: each item of "build" needs "inputs"'],
  ['{"build": [{"inputs": []}]}', '1:23: "inputs" is empty'],
  ['[]', '1:1: the config must be an object'],
])('both wsqlc and the shipped schema refuse %j', (text, message) => {
  expect(() => parseConfig(text, 'c.json')).toThrow(`c.json:${message}`);
  expect(fitsShippedSchema(JSON.parse(text))).toBe(false);
});

test.each([
  ['{"timeZone": "Paris"}', '1:14: "Paris" is not a time zone'],
  ['{"mode": "batch", "mode": "batch"}', '1:19: "mode" is given twice'],
  ['{"mode": "batch"\r\n"flink": "2.3"}', '2:1: a comma is missing'],
  ['{“mode”: “batch”}', '1:2: this is not JSON; keys and strings need straight double quotes'],
  ['{"schema": "sql\\tables.sql"}', '1:12: a backslash in this string gives a control character'],
  ['', '1:1: it is empty'],
  ['['.repeat(100_000), '1:1: its brackets are nested too deeply'],
])('a fault that no schema can see has its place: case %#', (text, message) => {
  expect(() => parseConfig(text, 'c.json')).toThrow(`c.json:${message}`);
});

test('a config is found upward, is read as Notepad saves it, and gives way to flags', () => {
  const text = '\uFEFF{\r\n  // ours\r\n  "grouping": "keep", /* too */ "schema": "tables.sql",\r\n}\r\n';
  const { path } = project({
    'wsqlc.config.json': Buffer.from(text, 'utf16le'),
    'tables.sql': TABLES,
    'jobs/cube.sql': 'SELECT shop FROM orders GROUP BY CUBE (shop);',
    'jobs/typo.sql': 'SELECT shopp FROM orders;',
  });
  const compile = (...args: string[]) => wsqlc(['compile', ...args], { cwd: path('jobs') });
  expect(compile('cube.sql').stdout).toContain('CUBE');
  expect(compile('cube.sql', '--grouping', 'sets').stdout).toContain('GROUPING SETS');
  expect(compile('typo.sql').stderr).toContain('unknown-column');
  expect(compile('typo.sql', '--no-config').stderr).toBe('');
});

test('lint, compile and build take the severities', () => {
  const { wsqlc } = project({
    'wsqlc.config.json': { rules: { 'odd-space': 'error' }, build: { inputs: 'odd.sql' } },
    'odd.sql': TABLES + REVENUE.replace('FROM ', 'FROM\u00A0'),
  });
  const { stdout } = wsqlc('lint', 'odd.sql');
  expect(stdout).toContain('error[odd-space]');
  for (const args of [['compile', 'odd.sql'], ['build']])
    expect(wsqlc(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining('error[odd-space]') });
});

test("run finds a table's path beside the config's schema", () => {
  const { wsqlc } = project({
    'wsqlc.config.json': { schema: 'ddl/tables.sql' },
    'ddl/tables.sql': TABLES.replace(';', " WITH ('connector' = 'filesystem', 'path' = 'o.csv', 'format' = 'csv');"),
    'ddl/o.csv': 'north,1.50,2024-03-01 09:00:00\n',
    'revenue.sql': REVENUE,
  });
  expect(wsqlc('run', 'revenue.sql', '--format', 'csv').stdout).toMatch(/^north,1\.50\r?$/m);
});
