import type { Field } from '../../analysis/types/sql-type.js';
import { ROW_KIND } from '../../formats/writers/index.js';
import { FlinkError, GatewayError } from '../client/errors.js';
import { physicalPlanOf } from '../client/physical-plan.js';
import { rowReader } from '../client/result-rows.js';
import { fieldsOf } from '../client/result-types.js';
import type { Session } from '../client/session.js';
import type { Step } from './steps.js';

/** Takes one result's rows, a page at a time. No more is fetched until it has taken a page. */
export type RowSink = (rows: readonly unknown[][]) => Promise<void>;

export interface StepListener {
  /** Called before the first rows of a result. An updating one has `ROW_KIND` as its first column. */
  result(columns: readonly Field[]): RowSink;
  jobStarted(id: string): void;
}

/** With `waitsForJobs`, as under table.dml-sync, the answer to an INSERT comes only when its job has ended. */
export async function runStep(
  session: Session,
  step: Step,
  listener: StepListener,
  waitsForJobs: boolean,
): Promise<void> {
  if (step.kind === 'query' || step.kind === 'listing') return streamRows(session, step, listener);
  let jobId: string | undefined;
  // The id is passed on at once, so that it is not lost if the gateway dies before the last page.
  for await (const page of session.stream(
    step.text,
    waitsForJobs && step.kind === 'job' ? { startMs: Infinity } : {},
  )) {
    if (jobId !== undefined) continue;
    jobId =
      page.jobId ?? (page.columns[0]?.name === 'job id' ? (page.rows[0]?.fields[0] as string | undefined) : undefined);
    if (jobId !== undefined) listener.jobStarted(jobId);
  }
}

async function streamRows(session: Session, { kind, text }: Step, listener: StepListener): Promise<void> {
  let updates = kind === 'query' && (await emitsUpdates(session, text));
  let result: { read: (fields: readonly unknown[]) => unknown[]; sink: RowSink } | undefined;
  for await (const page of session.stream(text)) {
    if (!page.columns.length) continue;
    const unforeseen = !updates && page.rows.some((row) => row.kind !== 'INSERT');
    if (!result || unforeseen) {
      updates ||= unforeseen;
      const columns = fieldsOf(page.columns);
      result = { read: rowReader(columns), sink: listener.result(updates ? [ROW_KIND, ...columns] : columns) };
    }
    const { read, sink } = result;
    await sink(page.rows.map((row) => (updates ? [row.kind, ...read(row.fields)] : read(row.fields))));
  }
  if (!result && kind === 'query')
    throw new GatewayError('the gateway ended the query without saying what its columns are');
}

/** A header must be written before the first update comes. If Flink refuses the query, running it says why. */
async function emitsUpdates(session: Session, query: string): Promise<boolean> {
  try {
    return (await physicalPlanOf(session, query))?.appendOnly === false;
  } catch (error) {
    if (error instanceof FlinkError) return false;
    throw error;
  }
}
