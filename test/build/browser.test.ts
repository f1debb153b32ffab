import { runInNewContext } from 'node:vm';
import { expect, test } from '@jest/globals';
import { build } from 'esbuild';
import { REVENUE, TABLES } from './project.js';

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
