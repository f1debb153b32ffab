import { runInNewContext } from 'node:vm';
import { expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { plainCommand } from '../../src/cli/plain-arguments.js';
import { wsqlc } from '../support/command.js';
import { REVENUE, TABLES } from './project.js';

test.each([
  ['compile -', { file: '-' }],
  ['compile -o b a --schema s --schema t --flink 2.3', { file: 'a', output: 'b', schema: ['s', 't'], flink: '2.3' }],
  ['run a --input t=b --format csv --input -', { file: 'a', input: ['t=b', '-'], format: 'csv' }],
  ...[
    'lint a',
    'run a -o b',
    'run a --functions f.js',
    'compile a --input b',
    'compile',
    'compile a b',
    'compile a -o',
    'compile a -o --flink',
    'compile a -o b --output c',
  ]
    .concat(
      'compile a --target ts',
      'compile a --mode fast',
      'compile a --help',
      'compile help',
      'compile a --flink=2.3',
    )
    .map((line) => [line, undefined] as [string, undefined]),
] as [string, object?][])('without yargs, "%s" is read as %j', (line, args) => {
  expect(plainCommand(line.split(' '))?.args).toEqual(args);
});

test('compile gives the same with and without yargs', () => {
  const input = REVENUE + 'SELECT FROM';
  const plain = wsqlc(['compile', '-', '--flink', '2.3'], { input });
  expect(plain).toMatchObject({ status: 1, stdout: expect.stringContaining('TABLE(TUMBLE(') });
  expect(wsqlc(['compile', '-', '--flink=2.3'], { input })).toEqual(plain);
});

test('run gives the same with and without yargs', () => {
  const plain = wsqlc(['run', 'examples/revenue.sql', '--format', 'csv']);
  expect(plain).toMatchObject({ status: 0, stdout: expect.stringContaining('shop,opened,revenue') });
  expect(wsqlc(['run', 'examples/revenue.sql', '--format=csv'])).toEqual(plain);
});

test('the core bundles for a browser, and runs with none of the globals of Node', async () => {
  const contents = ['', '/runtime', '/node-sql-parser'].map((path) => `export * from 'wsqlc${path}';`).join('');
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    platform: 'browser',
    globalName: 'wsqlc',
    write: false,
  });
  const core = runInNewContext(`${outputFiles[0].text}; wsqlc`, { TextEncoder, TextDecoder, URL });
  expect(core.compile(REVENUE).output).toContain('TABLE(TUMBLE(');
  expect((await core.generate(TABLES + REVENUE, { target: 'js' })).output).toContain('export function createPipeline');
  expect(core.astify(REVENUE).ast).toHaveLength(1);
});
