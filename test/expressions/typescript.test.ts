import { expect, test } from '@jest/globals';
import { resolve } from 'node:path';
import * as estree from 'prettier/plugins/estree';
import * as typescript from 'prettier/plugins/typescript';
import { format } from 'prettier/standalone';
import ts from 'typescript';
import {
  emitCompare,
  emitCondition,
  emitFromPublic,
  emitScalar,
  emitToPublic,
  heldType,
  publicInputType,
  publicOutputType,
} from '../../src/codegen/expressions/index.js';
import { formatModule } from '../../src/compiler/pipeline-module.js';
import { FIELDS, NAMES, parseType, recordingContext, typed } from './support/compiled.js';
import { AREAS, examplesOf } from './support/examples.js';
import { randomExpressions } from './support/random-expressions.js';

const ZONE = 'Asia/Kolkata';

/** TypeScript narrows a value after a test, and then refuses code that ignores what it learnt. */
const NARROWING = [
  'i = 1 AND i <> 2',
  "s = 'a' AND s IN ('b', 'c')",
  '1 = 2',
  "IF(b, 'x', 'y') = 'z'",
  'CASE WHEN b THEN b = FALSE END',
  "CASE WHEN s IS NULL THEN UPPER(s) || r.b WHEN s LIKE 'a%' THEN LOWER(s) END",
  'CASE WHEN ai IS NULL THEN ai[1] + CARDINALITY(ai) END',
  'CASE WHEN r IS NULL THEN r.a END',
  'CASE WHEN ai IS NULL THEN CAST(ai AS STRING) || CAST(CAST(ai AS ARRAY<BIGINT>) AS STRING) END',
  'CAST(NULL AS INT) + 1',
  'UPPER(CAST(NULL AS STRING))',
  'TRUE AND b OR NULL',
  'NOT TRUE',
  'i = 9223372036854775807',
  'i IN (1, 2, 3, 4)',
  '(CAST(p AS DECIMAL(3, 1)) + 1) IS NULL',
  'COALESCE(NULL, 1, CAST(s AS INT))',
  "X'0aff' = CAST(s AS BYTES)",
  'CAST(ROW(r, ai) AS STRING)',
  'CAST(twice(p, ts, r) AS DECIMAL(12, 2))',
];

const NESTED =
  'ROW<`__proto__` ARRAY<ROW<n BIGINT NOT NULL, t TIMESTAMP_LTZ(9)>>, `a b` MAP<INT, MULTISET<DATE>>, y BYTES>';

function generatedSource(): string {
  const { ctx, used, declarations } = recordingContext(true);
  const examples = AREAS.flatMap((area) => examplesOf(area.functions, '2.3')).map((probe) => probe.sql);
  const functions = [...examples, ...NARROWING, ...randomExpressions(7, 60)].flatMap((sql) => {
    const scalar = typed(sql, { timeZone: ZONE, flink: '2.3', functions: { twice: () => 0 } });
    const read = FIELDS.filter(({ name }) => new RegExp(`\\b${name}\\b`).test(sql));
    const parameters = read.map(({ name, type }) => `${name}: ${heldType(type, ctx)}`).join(', ');
    // Each function has its own context, as the variables that it narrows are its own.
    const value = `(${parameters}): ${heldType(scalar.type, ctx)} => ${emitScalar(scalar, NAMES, { ...ctx })}`;
    if (scalar.type.kind !== 'BOOLEAN') return [value];
    return [value, `(${parameters}): boolean => ${emitCondition(scalar, NAMES, { ...ctx })}`];
  });
  for (const type of [...FIELDS.map((field) => field.type), parseType(NESTED)]) {
    const held = heldType(type, ctx);
    functions.push(
      `(v: ${publicInputType(type, ctx)}): ${held} => ${emitFromPublic(type, 'v', 'v', ZONE, ctx)}`,
      `(v: ${held}): ${publicOutputType(type, ctx)} => ${emitToPublic(type, 'v', ZONE, ctx)}`,
    );
    if (/Map/.test(held)) continue;
    const present = heldType({ ...type, nullable: false }, ctx);
    functions.push(`(u: ${present}, v: ${present}): number => ${emitCompare(type, 'u', 'v', ctx)}`);
  }
  return [
    `import { ${[...used]} } from './src/runtime/values/index.js';`,
    'declare const supplied: { twice(...args: unknown[]): unknown };',
    declarations(),
    ...functions.map((code, index) => `export const f${index} = ${code};`),
  ].join('\n');
}

test('generated code and its runtime pass tsc --strict, with no types but those of a browser', () => {
  const file = resolve('generated.ts');
  const source = generatedSource();
  const options: ts.CompilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noUncheckedIndexedAccess: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2022.d.ts', 'lib.webworker.d.ts'],
    types: [],
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (resolve(name) === file ? source : ts.sys.readFile(name));
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host)).map((problem) => {
    const near = problem.file?.text.slice(Math.max(0, problem.start! - 60), problem.start! + 100);
    return `${ts.flattenDiagnosticMessageText(problem.messageText, ' ')} near ${near}`;
  });
  expect(problems).toEqual([]);
});

test("modules are formatted as a project's own prettier would, which has another parser for TypeScript", async () => {
  const source = generatedSource();
  const theirs = await format(source, { printWidth: 100, parser: 'typescript', plugins: [estree, typescript] });
  expect(await formatModule(source, 'ts')).toBe(theirs);
});
