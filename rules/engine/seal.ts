/**
 * Writes the seals of one SELECT. A seal has its column's value and type, but depends on an aggregate, so no filter
 * sinks through it and no step above takes it for a window's bound.
 *
 * The aggregate must be one that no query reads. Under `n > 1`, the planner folds `COUNT(*) > 0` and opens the seal.
 */
export class Sealer {
  private isExplained = false;
  private readonly condition: string;

  /** `sql` is the SELECT as it was written. */
  constructor(
    sql: string,
    private readonly keyword: (words: string) => string,
  ) {
    const summed = new Set([...sql.matchAll(/\bSUM\s*\(\s*(\d+)\s*\)/gi)].map(([, digits]) => Number(digits)));
    let unused = 0;
    while (summed.has(unused)) unused++;
    this.condition = `${keyword('SUM')}(${unused}) ${unused ? '>' : '='} 0`;
  }

  /** What goes before the column. */
  get opening(): string {
    return `${this.keyword('IF')}(${this.condition}, `;
  }

  /** What goes after it. The first says why it is there. */
  closing(column: string): string {
    const comment = this.isExplained ? '' : ' /* the IF stops Flink replanning the steps above */';
    this.isExplained = true;
    return `, ${column})${comment}`;
  }
}
