/** A window's result could not be computed or delivered. The pipeline's state is then half-changed, so it stops. */
export class ResultError extends Error {
  override readonly name = 'ResultError';
}

/** An operator that keeps rows or accumulators. Its state is plain data: see `encodeState`. */
export interface Stateful {
  save(): unknown;
  load(state: unknown): void;
}

/** How far one table's event time has come. */
export class TableProgress {
  watermark = -Infinity;
}

/** What the operators of one running query share: time, counters, and the list of all state. */
export class Job {
  readonly tables: TableProgress[] = [];
  readonly operators: Stateful[] = [];
  rowsRead = 0;
  rowsLate = 0;
  /** The clock's last reading. It never goes back. */
  time = -Infinity;
  failure: ResultError | undefined;
  seed: number | undefined;
  private lastLateRow = 0;
  private advanceOperators = (): void => undefined;
  private readonly clock: () => number;

  constructor(clock: () => number) {
    this.clock = clock;
  }

  addTable(): TableProgress {
    const table = new TableProgress();
    this.tables.push(table);
    return table;
  }

  /** `advance` gives each operator its watermark, upstream ones first. */
  onProgress(advance: () => void): void {
    this.advanceOperators = advance;
  }

  /** A processing-time window stays open through its last millisecond. */
  get clockWatermark(): number {
    return this.tables.every(({ watermark }) => watermark === Infinity) ? Infinity : this.time - 1;
  }

  tick(): void {
    const time = Math.floor(this.clock());
    if (!(time > this.time)) return;
    this.time = time;
    this.advance();
  }

  raiseWatermark(table: TableProgress, watermark: number): void {
    if (watermark <= table.watermark) return;
    table.watermark = watermark;
    this.advance();
  }

  /** Counts the row being read, once however many windows drop it. */
  dropLateRow(): void {
    if (this.lastLateRow !== this.rowsRead) this.rowsLate++;
    this.lastLateRow = this.rowsRead;
  }

  private advance(): void {
    try {
      this.advanceOperators();
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw (this.failure = new ResultError(`a window's result failed: ${reason}`, { cause }));
    }
  }
}
