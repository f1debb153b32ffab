import type { Study } from '../queries/study.js';
import type { Dataset, Rows } from '../rows/dataset.js';

/** What runs the two queries. */
export interface Engine {
  /** `Flink` or `the embedded runtime`. */
  readonly name: string;
  /** How many more comparisons a difference is worth, to find fewer rows that show it. */
  shrinkTrials(rows: number): number;
  /** Throws a `QueryFailure` or an `Obstacle`. */
  answer(subject: Study, dataset: Dataset, withPlan: boolean): Promise<Answer>;
}

/** The rows are those that stand at the end, after any updates. */
export interface Answer extends Rows {
  readonly plan?: PlanFacts;
  /** Where the run was not quite the real job. */
  readonly notes: readonly string[];
}

export interface PlanFacts {
  readonly appendOnly: boolean;
  readonly windowAggregates: number;
  /** These keep their state for ever. */
  readonly plainAggregates: number;
}

export class QueryFailure extends Error {
  constructor(
    /** A refusal does not depend on the rows. */
    readonly stage: 'refused' | 'failed',
    message: string,
  ) {
    super(message);
  }
}

/** Both results are held in memory. */
export const MOST_RESULT_ROWS = 1_000_000;
