import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import ts from 'typescript';
import { generate } from '../../src/index.js';
import { resolveOptions } from '../../src/compiler/options.js';
import { generateModule } from '../../src/compiler/pipeline-module.js';
import { explainPlan } from '../../src/plan/explain.js';
import { planText } from '../../src/compiler/plan-text.js';
import { named, readCases, SCHEMA, UPDATING } from '../support/cases.js';
import { folderWith, wsqlc } from '../support/command.js';
import { LOOKUP_SCRIPTS } from './support/lookup-scripts.js';
import { randomJob } from './support/random-jobs.js';
import { randomOrdered } from './support/random-ordered.js';
import { randomPipeline } from './support/random-pipelines.js';
import { TEMPORAL_JOINS, versionTables } from './support/random-versions.js';

const cases = readCases('run');
const KEPT = ['input.sql', 'options.json', 'flink.json', 'state-v1.json'];

/** One of each kind of operator. The others would say nothing more. */
const SHOWN = [
  'cascade',
  'hop-offset-distinct',
  'join-full',
  'join-of-totals',
  'session-two-keys',
  'top-n-of-aggregate',
];

describe('the plan and the module are as recorded', () => {
  test.each(named(cases))('%s', async (name, { input, options, folder, read }) => {
    const { plan } = planText(input, resolveOptions(options));
    const generated: Record<string, string> = { 'plan.txt': `${plan && explainPlan(plan).join('\n')}\n` };
    if (SHOWN.includes(name))
      generated['module.txt'] = (await generate(input, { ...options, runtime: 'import' })).output;
    const recordedFiles = () => readdirSync(folder).filter((file) => !KEPT.includes(file));
    if (UPDATING) {
      for (const file of recordedFiles()) rmSync(join(folder, file));
      for (const [file, text] of Object.entries(generated)) writeFileSync(join(folder, file), text);
    }
    expect(generated).toEqual(Object.fromEntries(recordedFiles().map((file) => [file, read(file)])));
  });
});

/** A project that has wsqlc installed. */
function projectWith(files: Record<string, string>): string {
  const folder = folderWith({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules', 'wsqlc'));
  return folder;
}

const WITH_FUNCTIONS = `CREATE FUNCTION tidy AS 'a.Tidy'; CREATE FUNCTION spread AS 'a.Spread';
  SELECT CAST(tidy(region) AS STRING) AS place, CAST(spread(qty) AS BIGINT) AS spread FROM orders GROUP BY region, SESSION(ts, INTERVAL '1' MINUTE)`;

const CALLER = `import { createPipeline, streamPipeline, type Functions, type ResultRow, type Snapshot } from './functions.js';
const functions: Functions = {
  tidy: (region) => region?.trim() ?? null,
  spread: { create: () => 0, add: (sum: number, qty) => sum + (qty ?? 0), merge: (a: number, b: number) => a + b, result: (sum: number) => sum },
};
const rows: ResultRow[] = [];
const pipeline = createPipeline({ functions, onResult: (row) => rows.push(row) });
pipeline.push('orders', { region: 'east', qty: 1, ts: new Date() });
export const snapshot: Snapshot = pipeline.snapshot();
for await (const { row } of streamPipeline({ orders: [] }, { functions })) row.spread satisfies bigint | null;
// @ts-expect-error The event time is required.
pipeline.push('orders', { qty: 1 });
// @ts-expect-error There is no such table.
pipeline.push('clicks', { ts: 1 });
// @ts-expect-error The functions are required.
createPipeline({});
`;

const WITH_CHANGES = `CREATE TABLE stock (id INT PRIMARY KEY NOT ENFORCED, qty INT NOT NULL, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)
  WITH ('connector' = 'upsert-kafka'); CREATE TABLE moves (qty INT) WITH ('format' = 'canal-json');
  SELECT qty FROM stock UNION ALL SELECT qty FROM moves`;

const CHANGES_CALLER = `import { createPipeline, type ResultRow } from './changes.js';
const rows: ResultRow[] = [];
const pipeline = createPipeline({ onResult: (change) => void ('added' in change && rows.push(change.added)) });
pipeline.push('stock', { $kind: 'DELETE', id: 1 });
pipeline.push('moves', { $kind: 'UPDATE_BEFORE', qty: 1 });
// @ts-expect-error Only a deletion may be a key alone.
pipeline.push('stock', { id: 1 });
// @ts-expect-error A change is no row.
createPipeline({ onResult: (change) => rows.push(change) });
// @ts-expect-error It may be a retraction.
createPipeline({ onResult: (change) => rows.push(change.added) });
`;

const LOOKUP_CALLER = `import { createPipeline } from './lookups-inner.js';
import { createPipeline as splitting } from './lookups-listed.js';
createPipeline().push('people', { id: 1, name: 'Ada' });
createPipeline({ functions: { people: ({ id }) => (id === 1n ? { id, name: 'Ada' } : null) } });
splitting({ functions: { words: (note) => note?.split(' ').map((word) => [word, word.length] as const) } });
// @ts-expect-error A lookup cannot wait.
createPipeline({ functions: { people: async ({ id }) => ({ id }) } });
`;

test('modules pass tsc --strict, with no types of Node, and type their callers', () => {
  const module = (sql: string, runtime: 'inline' | 'import', given = {}) =>
    generateModule(sql, resolveOptions({ schema: SCHEMA, ...given }), { target: 'ts', runtime }).output;
  const all = [
    ...cases,
    ...readCases('grouping'),
    ...readCases('migrate').filter(({ name }) => /^(from|proctime|batch)/.test(name)),
  ];
  const files = Object.fromEntries([
    ...all.map(({ name, input, options }, index) => [
      `${name}-${index}.ts`,
      module(input, SHOWN.includes(name) ? 'inline' : 'import', options),
    ]),
    ...fc
      .sample(randomPipeline, { seed: 1, numRuns: 30 })
      .map(({ sql }, index) => [`random-${index}.ts`, module(sql, 'import')]),
    ...fc
      .sample(randomJob, { seed: 1, numRuns: 60 })
      .map(({ sql }, index) => [`job-${index}.ts`, module(sql, 'import')]),
    ...Object.entries(LOOKUP_SCRIPTS).map(([name, sql]) => [`lookups-${name}.ts`, module(sql, 'import')]),
    ['versions.ts', module(versionTables('.') + TEMPORAL_JOINS.join(';'), 'inline')],
    ['lookup-caller.ts', LOOKUP_CALLER],
    ...randomOrdered(1, 12).map(({ sql }, index) => [`ordered-${index}.ts`, module(sql, 'import')]),
    ['functions.ts', module(WITH_FUNCTIONS, 'inline')],
    ['caller.ts', CALLER],
    ['changes.ts', module(WITH_CHANGES, 'inline')],
    ['changes-caller.ts', CHANGES_CALLER],
  ]);
  const folder = projectWith(files);
  const program = ts.createProgram(
    Object.keys(files).map((file) => join(folder, file)),
    {
      strict: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      erasableSyntaxOnly: true,
      noImplicitOverride: true,
      noUncheckedIndexedAccess: true,
      verbatimModuleSyntax: true,
      noEmit: true,
      skipDefaultLibCheck: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      lib: ['lib.es2022.d.ts'],
      types: [],
    },
  );
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const line = file?.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
    return `${file?.fileName.split('/').at(-1)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}\n${line}`;
  });
  expect(errors).toEqual([]);
  expect(Object.values(files).filter(Boolean).length).toBeGreaterThan(90);
});

test('a self-contained module holds only the runtime that it uses, and is the same each time', async () => {
  const [{ input, options }] = cases.filter(({ name }) => name === 'tumble');
  const { output } = await generate(input, options);
  expect(output).toContain('class TumbleWindows');
  expect(output).not.toMatch(/^import|class (Session|Hop)Windows|Intl\./m);
  expect((await generate(input, options)).output).toBe(output);
});

test.each(['inline', 'import'])(
  'wsqlc compile --target js --runtime %s gives a module that Node imports',
  (runtime) => {
    const cwd = projectWith({
      'revenue.sql': readFileSync('examples/revenue.sql', 'utf8'),
      'main.js': `import { createPipeline } from './revenue.js';
      const pipeline = createPipeline({ onResult: (row, output) => output === 'result' && console.log(JSON.stringify(row)) });
      pipeline.push('orders', { shop: 'harbour', amount: '0.10', ts: '2026-03-02 09:00:05' });
      pipeline.push('orders', { shop: 'harbour', amount: 0.2, ts: '2026-03-02 09:00:06' });
      pipeline.end();`,
    });
    expect(
      wsqlc(['compile', 'revenue.sql', '--target', 'js', '--runtime', runtime, '-o', 'revenue.js'], { cwd }),
    ).toMatchObject({ status: 0, stderr: '' });
    const printed = execFileSync(process.execPath, ['main.js'], { cwd, encoding: 'utf8' });
    expect(JSON.parse(printed)).toEqual({ shop: 'harbour', opened: '2026-03-02 09:00:00.000', revenue: '0.30' });
  },
);

test('the commands print the plan, and refuse what cannot run', () => {
  expect(wsqlc(['explain', 'examples/revenue.sql'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('state: one group for each key and session'),
  });
  const input = 'CREATE TABLE t (a INT); SELECT a FROM absent';
  for (const command of [
    ['explain', '-'],
    ['compile', '-', '--target', 'ts'],
  ]) {
    expect(wsqlc(command, { input })).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('error[unsupported]: the table absent is not declared'),
    });
  }
});
