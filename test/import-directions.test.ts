import { spawnSync } from 'node:child_process';
import { expect, test } from '@jest/globals';

function violations(file: string, sources: string[]): number[] {
  const input = sources.map((source) => `import '${source}';\n`).join('');
  const args = [
    'node_modules/eslint/bin/eslint.js',
    '--config=eslint.imports.js',
    '--format=json',
    '--stdin',
    `--stdin-filename=${file}`,
  ];
  const [{ messages }] = JSON.parse(spawnSync(process.execPath, args, { input, encoding: 'utf8' }).stdout);
  return messages.map(({ line }: { line: number }) => line);
}

test.each([
  ['src/source/span.ts', ['./edits.js', '../syntax/lexer.js', 'node:fs'], [2, 3]],
  [
    'src/analysis/bind/from.ts',
    ['../../syntax/walk.js', '../../../rules/rule.js', '../../compiler/compile.js'],
    [2, 3],
  ],
  ['rules/syntax.ts', ['../src/analysis/bound.js', '../src/cli/files.js', '../src/index.js'], [2, 3]],
  ['src/index.ts', ['./compiler/compile.js', './cli/files.js', 'node:path'], [2, 3]],
])('the import check knows what %s may import', (file, sources, lines) => {
  expect(violations(file, sources)).toEqual(lines);
});
