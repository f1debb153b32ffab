import { loadProgram } from '../../compiler/load-program.js';
import { resolveOptions, type ResolvedOptions } from '../../compiler/options.js';
import type { Program } from '../../compiler/program.js';
import { ResultError } from '../../runtime/job.js';
import { RowError } from '../../runtime/row-error.js';
import { formatCount } from '../../source/limits.js';
import { Obstacle } from '../obstacle.js';
import type { Study } from '../queries/study.js';
import type { Dataset, Row } from '../rows/dataset.js';
import { MOST_RESULT_ROWS, QueryFailure, type Answer, type Engine } from './engine.js';

/** Shrinking stops when it has fed this many rows to the two programs. */
const SHRINK_ROWS = 2_000_000;

export function embeddedEngine({ flink }: ResolvedOptions): Engine {
  const programs = new WeakMap<Study, Program>();
  return {
    name: 'the embedded runtime',
    shrinkTrials: (rows) => Math.min(400, Math.ceil(SHRINK_ROWS / rows)),
    answer(subject, dataset) {
      const program = programs.get(subject) ?? programOf(subject, resolveOptions({ flink }));
      programs.set(subject, program);
      return Promise.resolve(run(program, subject, dataset));
    },
  };
}

function programOf({ analysis }: Study, options: ResolvedOptions): Program {
  const { diagnostics, program } = loadProgram(analysis.script.text, options);
  if (program?.functions.length)
    throw new Obstacle(`only Flink can run the function ${program.functions[0]}; give --gateway`);
  if (program) return program;
  const { rule, message } = diagnostics.find(({ severity }) => severity === 'error') ?? { message: 'it has no plan' };
  if (rule === 'unsupported')
    throw new Obstacle(`the embedded runtime does not run this query (${message}); give --gateway`);
  throw new QueryFailure('refused', message);
}

function run(program: Program, { tables, analysis }: Study, dataset: Dataset): Answer {
  const rows: Row[] = [];
  const emit = (...values: unknown[]): void => {
    if (rows.push(values) > MOST_RESULT_ROWS)
      throw new Obstacle(`the result is past the limit of ${formatCount(MOST_RESULT_ROWS)} rows`);
  };
  const definitions = analysis.script.statements.filter(({ kind }) => kind === 'createTable');
  const running = program.start({ emit: [emit] });
  try {
    program.tables.forEach(({ span, columns }, index) => {
      const name = tables[definitions.findLastIndex(({ start }) => start <= span.start)]?.name ?? '';
      const { columns: given = [], rows: input = [] } = dataset.get(name) ?? {};
      const positions = columns
        .filter(({ used }) => used)
        .map((column) => given.findIndex((field) => field.name === column.name));
      for (const row of input) running.tables[index]?.push(...positions.map((at) => row[at] ?? null));
    });
    running.end();
  } catch (error) {
    throw error instanceof RowError || error instanceof ResultError ? new QueryFailure('failed', error.message) : error;
  }
  return { columns: program.outputs[0]?.columns ?? [], rows, notes: [] };
}
