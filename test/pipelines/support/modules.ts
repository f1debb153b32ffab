import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'lossless-json';
import { describeType } from '../../../src/analysis/types/describe-type.js';
import { resolveOptions } from '../../../src/compiler/options.js';
import { generateModule } from '../../../src/compiler/pipeline-module.js';
import { planText } from '../../../src/compiler/plan-text.js';
import type { GenerateOptions } from '../../../src/index.js';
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
  const columns = planText(sql, resolved).plan?.outputs[0].node.columns.map(({ name, type }) => [
    name,
    describeType(type),
  ]);
  const tables = JSON.parse(
    /streamResults\(defineQuery\(.*?\), (\[.*?\]), (?:true|false), inputs/.exec(output)?.[1] ?? '[]',
  );
  return { ...exported, columns, tables };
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

export function runAll(module: LoadedModule, input: [string, AnyRow][], options: AnyOptions = {}): AnyRow[] {
  const results: AnyRow[] = [];
  const pipeline = module.createPipeline({ ...options, onResult: (row) => results.push(row) });
  for (const [table, row] of input) pipeline.push(table, row);
  pipeline.end();
  return results;
}
