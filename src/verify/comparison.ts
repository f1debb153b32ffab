import { findTimeZone } from '../analysis/time-zones.js';
import { Zone } from '../runtime/values/index.js';
import { ZONE_OPTION } from '../flink/client/session.js';
import { QueryFailure, type Answer, type Engine } from './engines/engine.js';
import { Obstacle } from './obstacle.js';
import { nodesOf } from './queries/nodes.js';
import { mergesStreams, usesProcessingTime, type Study } from './queries/study.js';
import { withTiesBroken } from './queries/ties.js';
import { isEmpty, rowDifference, type RowDifference } from './row-difference.js';
import { sizeOf, sourcesOf, type Dataset, type Rows, type Source } from './rows/dataset.js';
import { RowGenerator } from './rows/generate.js';
import type { Temper } from './rows/values.js';
import { columnDifference, planDifference, textDifference, windowDifference } from './shape-difference.js';
import { shrink } from './shrink.js';
import { counted, type Judgement, type Outcome } from './verdict.js';

export interface ComparisonOptions {
  readonly engine: Engine;
  readonly seed: number;
  /** The user's rows for a table, if there are any. */
  readonly sampleOf?: (source: Source, timeZone: string) => Promise<Rows | undefined>;
}

export interface Pair {
  readonly before: Study;
  readonly after: Study;
  /** The new query is what wsqlc makes of the old one. */
  readonly compiled: boolean;
  /** The columns' names count. */
  readonly named: boolean;
  /** For each old column, the new one that goes to the same column of the sink. */
  readonly order?: readonly number[];
}

/** Compares one old query with its new form. */
export class Comparison {
  private readonly notes = new Set<string>();
  private readonly unchanged: boolean;
  /** A part of the text, other than a window, that a rewrite by hand has changed. */
  private readonly edited: string | undefined;
  private readonly timeZone: string;

  constructor(
    private readonly pair: Pair,
    private readonly options: ComparisonOptions,
  ) {
    const { before, after } = pair;
    this.unchanged = before.analysis.script.text === after.analysis.script.text && !pair.order;
    this.edited = pair.compiled ? undefined : textDifference(before, after);
    this.timeZone = findTimeZone(before.settings.get(ZONE_OPTION) ?? 'UTC')?.name ?? 'UTC';
  }

  async judge(): Promise<Judgement> {
    const { before, after } = this.pair;
    const { seed, sampleOf } = this.options;
    const sources = sourcesOf([before, after]);
    const samples = new Map<string, Rows>();
    for (const source of sources) {
      const sample = await sampleOf?.(source, this.timeZone);
      if (sample?.rows.length === 0) throw new Obstacle(`the sample of ${source.name} has no rows`);
      if (sample) samples.set(source.name, sample);
      else if (sampleOf) this.notes.add(`${source.name} has no sample, so its rows are generated`);
      for (const column of source.unfilled)
        this.notes.add(`${source.name}.${column} is always NULL: no value of its type is made`);
    }
    this.noteWhatIsLeftOut();

    const generator = new RowGenerator([before, after]);
    const zone = new Zone(this.timeZone);
    const datasetOf = (temper: Temper): Dataset =>
      new Map(
        sources.map((source) => [
          source.name,
          samples.get(source.name) ?? generator.rowsFor(source, { seed, temper, zone }),
        ]),
      );
    const first = await this.judgeOn(datasetOf('harsh'));
    if (samples.size === sources.length) return first;
    let last = first.otherRowsMayTell ? await this.judgeOn(datasetOf('gentle')) : first;
    for (const temper of this.furtherTempers()) {
      if (last.outcome !== 'same') break;
      const further = await this.judgeOn(datasetOf(temper)).catch((error: unknown) => {
        if (!(error instanceof Obstacle)) throw error;
      });
      if (further?.outcome === 'different') last = further;
    }
    return { ...last, notes: [...last.notes, `the rows were generated with --seed ${seed}`] };
  }

  /** More rows to try before "same". They can only show a difference. */
  private furtherTempers(): Temper[] {
    const { before } = this.pair;
    if (this.unchanged || usesProcessingTime(before)) return [];
    return [
      // In a batch, an aggregate of no rows may give a row.
      ...(before.batch ? (['bare'] as const) : []),
      // wsqlc itself moves expressions, and changes none.
      ...(this.pair.compiled ? [] : (['wide'] as const)),
    ];
  }

  private noteWhatIsLeftOut(): void {
    const { before } = this.pair;
    if (this.unchanged) this.notes.add('the query is the same in both scripts, so it ran once');
    if (
      !before.settings.has(ZONE_OPTION) &&
      before.windows.some(({ time }) => time?.facts.clock === 'instant' && time.facts.attribute !== 'processing')
    )
      this.notes.add("the windows depend on the time zone, and none is set: give the job's with --time-zone");
    const last = before.analysis.script.statements.at(-1);
    if (last?.kind === 'query' && last.query.kind === 'ordered')
      this.notes.add('the order of the rows is not compared');
  }

  private async judgeOn(dataset: Dataset): Promise<Judgement & { otherRowsMayTell?: boolean }> {
    const { pair, options } = this;
    const { name } = options.engine;
    const before = await this.answer(pair.before, dataset, true);
    if (before instanceof QueryFailure) {
      const what = before.stage === 'refused' ? `${name} refuses the old query` : 'the old query fails on these rows';
      return {
        ...this.judgement('unknown', `${what}: ${before.message}`),
        otherRowsMayTell: before.stage === 'failed',
      };
    }
    const after = this.unchanged ? before : await this.answer(pair.after, dataset, true);
    if (after instanceof QueryFailure) {
      const what =
        after.stage === 'refused' ? `${name} refuses the new query` : 'only the new query fails on these rows';
      return this.judgement('different', `${what}: ${after.message}`);
    }
    const unlike = planDifference(before, after, pair.before.batch) ?? columnDifference(before, after, pair.named);
    if (unlike) return this.judgement('different', unlike);
    if (before.plan?.appendOnly === false)
      this.notes.add(
        `the old query emits updates${after.plan?.appendOnly ? ' and the new one does not' : ''}; the final rows are compared`,
      );
    if (usesProcessingTime(pair.before) || usesProcessingTime(pair.after)) return this.judgeByPlan();

    if (!before.rows.length && !after.rows.length) {
      const summary = 'both results are empty, which proves nothing; give --input rows that pass the filters';
      return { ...this.judgement('unknown', summary), otherRowsMayTell: true };
    }
    const difference = rowDifference(before, after.rows);
    if (!isEmpty(difference)) {
      if (!(await this.onlyTiesDiffer(dataset))) return this.explain(dataset, before, after, difference);
      this.notes.add(
        'where rows tie in the ORDER BY of a Top-N, the two pick different ones, as SQL allows; with the ties broken, they agree',
      );
    }
    if (difference.rounded)
      this.notes.add(`in ${counted(difference.rounded, 'row')}, a FLOAT or DOUBLE differs in its last digits`);
    const same = this.judgement(
      'same',
      `${counted(before.rows.length, 'row')} from ${counted(sizeOf(dataset), 'input row')}`,
    );
    if (this.edited === undefined) return same;
    return { ...same, notes: [...same.notes, `only one query has ${this.edited}; other rows might tell them apart`] };
  }

  private judgeByPlan(): Judgement {
    const { before, after } = this.pair;
    const windows = windowDifference(before, after);
    if (windows) return this.judgement('different', windows);
    const limit = 'processing time is compared by plan alone, and not by rows';
    if (this.edited === undefined) return this.judgement('same', limit);
    return this.judgement('unknown', `${limit}; the windows and columns agree, but only one query has ${this.edited}`);
  }

  private async explain(
    dataset: Dataset,
    before: Answer,
    after: Answer,
    difference: RowDifference,
  ): Promise<Judgement> {
    const again = await this.answer(this.pair.before, dataset, false);
    if (again instanceof QueryFailure || !isEmpty(rowDifference(before, again.rows)))
      return this.judgement(
        'unknown',
        'the old query gives other rows each time: it depends on the clock, on chance or on a race',
      );
    const test = async (smaller: Dataset): Promise<RowDifference | undefined> => {
      const found = await this.differenceOn(smaller);
      return found && !isEmpty(found) ? found : undefined;
    };
    const { found, ...shrunk } = await shrink(
      { dataset, found: difference },
      test,
      this.options.engine.shrinkTrials(sizeOf(dataset)),
    );
    const { statements } = this.pair.before.analysis.script;
    if (
      nodesOf(statements, 'ordered').some(({ limit }) => limit) ||
      nodesOf(statements, 'call').some(({ key }) => key === 'ROW_NUMBER')
    )
      this.notes.add(
        'where rows tie in an ORDER BY, Flink may pick either; add a column that breaks the tie to rule that out',
      );
    if (this.options.sampleOf && mergesStreams(this.pair.before))
      this.notes.add('where streams meet, the fate of a late row is a race: check that the sample has none');
    const summary =
      `the rows differ: ${difference.onlyOld.length} of the old query's ${before.rows.length} ` +
      `and ${difference.onlyNew.length} of the new one's ${after.rows.length} have no match`;
    const evidence = { ...shrunk, ...found, columns: before.columns, timeZone: this.timeZone };
    return { ...this.judgement('different', summary), evidence };
  }

  private async onlyTiesDiffer(dataset: Dataset): Promise<boolean> {
    const untied = withTiesBroken(this.pair.before, this.pair.after);
    const found = untied && (await new Comparison({ ...this.pair, ...untied }, this.options).differenceOn(dataset));
    return found !== undefined && isEmpty(found);
  }

  /** Undefined if either query fails. */
  private async differenceOn(dataset: Dataset): Promise<RowDifference | undefined> {
    const was = await this.answer(this.pair.before, dataset, false);
    const is = await this.answer(this.pair.after, dataset, false);
    return was instanceof QueryFailure || is instanceof QueryFailure ? undefined : rowDifference(was, is.rows);
  }

  private async answer(subject: Study, dataset: Dataset, withPlan: boolean): Promise<Answer | QueryFailure> {
    try {
      const answer = await this.options.engine.answer(subject, dataset, withPlan);
      for (const note of answer.notes) this.notes.add(note);
      const { order, after } = this.pair;
      if (subject !== after || order?.length !== answer.columns.length) return answer;
      const arranged = <Item>(items: readonly Item[]): Item[] => order.map((at) => items[at] as Item);
      return { ...answer, columns: arranged(answer.columns), rows: answer.rows.map(arranged) };
    } catch (error) {
      if (error instanceof QueryFailure) return error;
      throw error;
    }
  }

  private judgement(outcome: Outcome, summary: string): Judgement {
    return { outcome, summary, notes: [...this.notes] };
  }
}
