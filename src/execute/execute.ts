import type { Program, ProgramOutput, StartOptions } from '../compiler/program.js';
import { InputError } from '../formats/problems.js';
import type { ReadSettings } from '../formats/row-source.js';
import type { RowWriter } from '../formats/writers/writer.js';
import { ResultError } from '../runtime/job.js';
import { IoError } from './io-error.js';
import type { Observer } from './observer.js';
import { feedAll } from './schedule.js';
import { startWithFunctions } from './supplied-functions.js';
import { TableFeed } from './table-feed.js';
import type { TableFile } from './table-files.js';

export interface Execution {
  /** For each of the program's tables, its files. */
  readonly sources: readonly (readonly TableFile[])[];
  readonly settings: Omit<ReadSettings, 'timeZone'>;
  readonly sink: Sink;
  /** Those of CREATE FUNCTION, by name. */
  readonly functions?: StartOptions['functions'];
  readonly observer: Observer;
}

export interface Sink {
  /** The outputs that the writer takes, in its order. The rows of any other are dropped. */
  readonly results: readonly ProgramOutput[];
  /** It throws an `IoError` when it can take no more. */
  readonly writer: RowWriter;
}

export interface Counts {
  readonly read: number;
  readonly written: number;
  readonly late: number;
}

export interface Outcome {
  readonly counts: Counts;
  /** The fault in the rows or the query that stopped the run. The results before it are written. */
  readonly failure?: InputError | ResultError;
}

/**
 * Drives a program from its sources to its sink, until the sources end.
 *
 * @throws IoError if a source or the sink fails, and FunctionError if a function is missing or has the wrong shape.
 */
export async function execute(program: Program, execution: Execution): Promise<Outcome> {
  const { sources, sink, functions, observer } = execution;
  const { results, writer } = sink;
  const settings = { ...execution.settings, timeZone: program.timeZone };
  let written = 0;
  const emit = program.outputs.map((result) => {
    const row = writer.rows[results.indexOf(result)];
    if (!row) return () => undefined;
    return (...values: unknown[]): void => {
      written++;
      row(...values);
    };
  });
  const running = startWithFunctions(program, { emit, functions });
  const feeds = program.tables.flatMap((table, at) => {
    const target = running.tables[at];
    return target ? [new TableFeed(table, target, sources[at] ?? [], settings, observer)] : [];
  });
  const total = (count: (feed: TableFeed) => number): number => feeds.reduce((sum, feed) => sum + count(feed), 0);
  const isLive = feeds.some(({ live }) => live);
  const size = isLive ? undefined : total((feed) => feed.size);
  const pulse = (): void => {
    if (program.usesClock) running.tick();
    if (isLive) writer.flush();
    const share = size && total(({ bytesRead }) => bytesRead) / size;
    observer.onProgress(
      total(({ rows }) => rows),
      share,
    );
  };

  try {
    const failure = await faultInRows(async () => {
      await feedAll(feeds, pulse);
      running.end();
      writer.end();
    });
    writer.flush();
    return { counts: { read: total(({ rows }) => rows), written, late: running.late }, failure };
  } finally {
    for (const feed of feeds) feed.abandon();
  }
}

/** Gives back the error that is the fault of the rows or the query, and throws any other. */
async function faultInRows(work: () => Promise<void>): Promise<Outcome['failure']> {
  try {
    await work();
    return undefined;
  } catch (error) {
    // Results are written while a window fires, so a failed write comes wrapped.
    if (error instanceof ResultError && error.cause instanceof IoError) throw error.cause;
    if (error instanceof InputError || error instanceof ResultError) return error;
    throw error;
  }
}
