import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { parse } from 'lossless-json';
import { describeType } from '../../../src/analysis/types/describe-type.js';
import { resolveOptions } from '../../../src/compiler/options.js';
import { generateModule } from '../../../src/compiler/pipeline-module.js';
import { planText } from '../../../src/compiler/plan-text.js';
import type { GenerateOptions } from '../../../src/index.js';
import { updates } from '../../../src/plan/changes.js';
import type { Pipeline, PipelineOptions, ResultStream } from '../../../src/runtime/index.js';
import { SNAPSHOTS } from '../../support/cases.js';

export type AnyRow = Record<string, unknown>;
type Rows = Record<string, AnyRow>;
export type AnyOptions = PipelineOptions<Rows, Rows> & { functions?: object };

export interface LoadedModule {
  createPipeline(options?: AnyOptions): Pipeline<Rows, Rows>;
  streamPipeline(inputs: Record<string, unknown>, options?: AnyOptions): ResultStream<Rows>;
  RowError: typeof Error;
  ResultError: typeof Error;
  SnapshotError: typeof Error;
  /** The first output's names and types. */
  columns: [string, string][];
  tables: string[];
  /** The outputs that deliver changes. */
  updating: string[];
}

/** Generates the self-contained JavaScript module, and evaluates it. */
export function load(sql: string, options: GenerateOptions = {}): LoadedModule {
  const resolved = resolveOptions(options);
  const { output, diagnostics } = generateModule(sql, resolved, { target: 'js', runtime: 'inline' });
  if (!output) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  const script = output.replace(/^export \{.*/gm, '').replace(/^export /gm, '');
  const exported = new Function(
    `'use strict';${script}\nreturn { createPipeline, streamPipeline, RowError, ResultError, SnapshotError };`,
  )();
  const outputs = planText(sql, resolved).plan?.outputs ?? [];
  const updating = outputs.filter(({ node }) => updates(node)).map(({ name }) => name);
  const columns = outputs[0].node.columns.map(({ name, type }) => [name, describeType(type)]);
  const tables = JSON.parse(
    /streamResults\(defineQuery\(.*?\), (\[.*?\]), (?:true|false), inputs/.exec(output)?.[1] ?? '[]',
  );
  return { ...exported, columns, tables, updating };
}

/** A table of snapshots/schema.sql. A number that JavaScript would round stays text. */
export function rowsOf(table: string): AnyRow[] {
  const lines = readFileSync(join(SNAPSHOTS, 'data', `${table}.jsonl`), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) => parse(line, null, (number) => (number.length > 15 ? number : Number(number))) as AnyRow);
}

/** The rows of all the tables, taking one of each in turn. */
export function interleave(tables: Record<string, AnyRow[]>): [table: string, row: AnyRow][] {
  const longest = Math.max(...Object.values(tables).map((rows) => rows.length));
  return Array.from({ length: longest }).flatMap((_, index) =>
    Object.entries(tables).flatMap(([table, rows]): [string, AnyRow][] =>
      index < rows.length ? [[table, rows[index]]] : [],
    ),
  );
}

export function caseInput({ tables }: LoadedModule): [string, AnyRow][] {
  return interleave(Object.fromEntries(tables.map((table) => [table, rowsOf(table)])));
}

/** Everything that the module delivers, in order: rows, or an updating output's changes. */
export function runDelivered(
  module: LoadedModule,
  input: [string, AnyRow][],
  options: AnyOptions = {},
): [result: AnyRow, output: string][] {
  const results: [AnyRow, string][] = [];
  const pipeline = module.createPipeline({ ...options, onResult: (...result) => results.push(result) });
  for (const [table, row] of input) pipeline.push(table, row);
  pipeline.end();
  return results;
}

/** Each change as a row with its `$kind`. An output that only appends gives INSERTs. */
export function runChanges(module: LoadedModule, input: [string, AnyRow][], options: AnyOptions = {}): AnyRow[] {
  return runDelivered(module, input, options).map(([result, output]) =>
    module.updating.includes(output)
      ? { $kind: result.$kind, ...((result.added ?? result.removed) as AnyRow) }
      : { $kind: 'INSERT', ...result },
  );
}

/** The rows that remain when every change is applied in order. */
export function runAll(module: LoadedModule, input: [string, AnyRow][], options: AnyOptions = {}): AnyRow[] {
  const remaining: [AnyRow, string][] = [];
  for (const [result, output] of runDelivered(module, input, options)) {
    if (!module.updating.includes(output)) remaining.push([result, output]);
    else if (result.added) remaining.push([result.added as AnyRow, output]);
    else {
      const text = exactText(result.removed);
      const index = remaining.findLastIndex(([row, name]) => name === output && exactText(row) === text);
      if (index < 0) throw new Error(`${output} takes back a row that it never sent: ${text}`);
      remaining.splice(index, 1);
    }
  }
  return remaining.map(([row]) => row);
}

const texts = new WeakMap<object, string>();

function exactText(row: unknown): string {
  const text = texts.get(row as object) ?? inspect(row, { depth: null, maxArrayLength: null, maxStringLength: null });
  texts.set(row as object, text);
  return text;
}
