import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { RULES } from '../rules/index.js';
import { renderDiagnostics } from '../src/cli/pretty-reporter.js';
import { takesColour } from '../src/cli/reporters/colour.js';
import { compile } from '../src/index.js';
import { folderWith, wsqlc } from './support/command.js';

const LEGACY = "SELECT COUNT(*) FROM t GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE);\n";
const MODERN = compile(LEGACY).output;
const ODD_NAME = 'a, 100% #1.sql';
const repository = () =>
  folderWith({ [ODD_NAME]: LEGACY, 'clean.sql': MODERN, 'broken.sql': 'SELECT a FROM t [0];\n' });

describe('wsqlc lint', () => {
  const cwd = repository();

  test('prints findings with no colour, and exits with 1', () => {
    const { status, stdout, stderr } = wsqlc(['lint', '.'], { cwd });
    expect([status, stderr]).toEqual([1, 'Checked 3 files: 1 error, 1 warning. --fix mends 1.\n']);
    expect(stdout).toContain(`warning[group-window]: the TUMBLE group window is deprecated\n --> ${ODD_NAME}:1:33\n`);
    expect(stdout).not.toContain('\u001B');
  });

  test('exits with 0 if clean', () => {
    expect(wsqlc(['lint', 'clean.sql', '--format', 'json'], { cwd })).toMatchObject({
      status: 0,
      stdout: '[]\n',
      stderr: '',
    });
  });

  test.each([[[]], [['missing']], [['.', '--fromat', 'json']], [['.', '--schema', 'broken.sql']]])(
    'exits with 2 for %j',
    (args) => {
      expect(wsqlc(['lint', ...args], { cwd })).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining('wsqlc: '),
      });
    },
  );

  test('writes JSON, also for SQL under another extension', () => {
    const { stdout } = wsqlc(['lint', '007', '--format', 'json'], { cwd: folderWith({ '007': LEGACY }) });
    expect(JSON.parse(stdout)).toMatchObject([
      { file: '007', rule: 'group-window', line: 1, column: 33, fixable: true },
    ]);
  });

  test("writes GitHub's annotations", () => {
    expect(wsqlc(['lint', ODD_NAME, '--format', 'github'], { cwd }).stdout).toBe(
      '::warning file=a%2C 100%25 #1.sql,line=1,endLine=1,col=33,endColumn=63,title=wsqlc group-window::' +
        'the TUMBLE group window is deprecated%0Afix: rewrite it as a window TVF\n',
    );
  });

  test('writes SARIF that is valid against its schema', () => {
    const schema = JSON.parse(
      readFileSync('node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json', 'utf8'),
    );
    // One of the schema's patterns is not valid with the u flag.
    const validate = addFormats.default(new Ajv.default({ strict: false, unicodeRegExp: false })).compile(schema);
    const log = JSON.parse(wsqlc(['lint', cwd, '--format', 'sarif'], { cwd }).stdout);
    const [{ results, tool }] = log.runs;
    validate(log);
    expect(validate.errors).toBeNull();
    expect(validate({ ...log, runs: [{ tool, results: [{ ...results[0], level: 'fatal' }] }] })).toBe(false);
    expect(results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'a%2C%20100%25%20%231.sql' },
      region: { startLine: 1, startColumn: 33, endLine: 1, endColumn: 64 },
    });
    expect(tool.driver.rules[results[1].ruleIndex].id).toBe('syntax');
    expect(results[1].message.text).toContain('"\\["');
  });

  test("--fix keeps a file's encoding, and tells of savepoints", () => {
    const wide = (text: string) => Buffer.from(`\uFEFF-- größe\r\n${text}`, 'utf16le');
    const folder = folderWith({ 'job.sql': wide(LEGACY) });
    const { status, stderr } = wsqlc(['lint', '--fix', '.'], { cwd: folder });
    expect([status, readFileSync(join(folder, 'job.sql'))]).toEqual([0, wide(MODERN)]);
    expect(stderr).toMatch(/^Fixed 1 finding. Checked 1 file: no findings.\nnote: a savepoint/);
  });

  test('--fix on standard input prints the script', () => {
    expect(wsqlc(['lint', '-', '--fix'], { input: LEGACY })).toMatchObject({ status: 0, stdout: MODERN });
  });
});

test('colour is for a terminal, unless NO_COLOR is set', () => {
  const cases = [
    takesColour({ isTTY: true }, {}),
    takesColour({}, {}),
    takesColour({ isTTY: true }, { NO_COLOR: '1' }),
  ];
  expect(cases).toEqual([true, false, false]);
  const file = { name: 'job.sql', text: 'SELECT' };
  expect(renderDiagnostics(compile(file.text).diagnostics, () => file, true)).toContain('\u001B[31merror[syntax]');
});

test("wsqlc rules lists the config's severities", () => {
  const cwd = folderWith({ 'wsqlc.config.json': '{ "rules": { "window-slide": "off" } }' });
  expect(wsqlc(['rules'], { cwd }).stdout).toMatch(/^window-slide +off /m);
  expect(wsqlc(['rules', '--no-config'], { cwd }).stdout).toMatch(/^window-slide +error /m);
});

test('wsqlc rules lists the rules, explains one, and corrects a name', () => {
  expect(wsqlc(['rules']).stdout.match(/^[a-z][\w-]+/gm)).toEqual(RULES.map(({ id }) => id));
  expect(wsqlc(['rules', 'window-slide']).stdout).toMatch(/^## window-slide\n[^]*Bad:[^]*Good:/);
  expect(wsqlc(['rules', 'window-slid'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean window-slide?'),
  });
});
