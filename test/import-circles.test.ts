import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import ts from 'typescript';

/** Types and `import()` count too: a circle of them is as hard to read as any other. */
function importsOf(path: string, text: string): string[] {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(path), fileName.replace(/\.js$/, '.ts')));
}

function circlesIn(files: ReadonlyMap<string, string>): string[] {
  const circles: string[] = [];
  const visited = new Set<string>();
  const visit = (path: string, trail: string[]): void => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(' → '));
    if (visited.has(path)) return;
    visited.add(path);
    for (const imported of importsOf(path, files.get(path) ?? '')) visit(imported, [...trail, path]);
  };
  for (const path of files.keys()) visit(path, []);
  return circles;
}

test.each(['src/cli', 'src/compiler', 'src/execute'])('the imports in %s run in no circle', (folder) => {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name));
  expect(circlesIn(new Map(paths.map((path) => [path, readFileSync(path, 'utf8')])))).toEqual([]);
});

test('a circle through a type and a lazy import is found', () => {
  const files = new Map([
    ['command.ts', "export const run = async () => (await import('./handler.js')).run();"],
    ['handler.ts', "import type { Arguments } from './command.js';"],
  ]);
  expect(circlesIn(files)).toEqual(['command.ts → handler.ts → command.ts']);
});
