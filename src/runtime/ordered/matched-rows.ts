/** What DEFINE and MEASURES read. A variable is its position in the pattern, and null stands for all of them. */
export class MatchedRows<Row> {
  rows: readonly Row[] = [];
  start = 0;
  counts: readonly number[] = [];
  /** In DEFINE, the row on trial counts as this variable's. */
  onTrial: number | undefined;
  /** MATCH_ROWTIME. */
  time = 0;

  startOf(variable: number | null): number {
    return variable === null ? this.start : this.endOf(variable - 1);
  }

  endOf(variable: number | null): number {
    const last = variable ?? this.counts.length - 1;
    let end = this.onTrial !== undefined && this.onTrial <= last ? this.start + 1 : this.start;
    for (let earlier = 0; earlier <= last; earlier++) end += this.counts[earlier] as number;
    return end;
  }

  first(variable: number | null, offset: number): Row | undefined {
    const index = this.startOf(variable) + offset;
    return index < this.endOf(variable) ? this.rows[index] : undefined;
  }

  last(variable: number | null, offset: number): Row | undefined {
    const index = this.endOf(variable) - 1 - offset;
    return index >= this.startOf(variable) ? this.rows[index] : undefined;
  }
}
