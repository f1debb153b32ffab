/**
 * A query whose columns have known names, so that any step can stand on any other: the keys `k` and `j`, the bounds
 * `$s` and `$e`, the time attribute `t`, and the number `n`.
 */
export interface Relation {
  sql: string;
  columns: string[];
  /** The order of its rows is the same in each run, as it is not after a join or a union. */
  ordered: boolean;
}

export type Nesting = 'subquery' | 'with' | 'view';

export const AT = "TIMESTAMP '2024-02-29 23:59:00'";
export const LATER = "TIMESTAMP '2024-03-01 00:00:00'";

/** Collects what stands before a script's last statement. */
export class Script {
  readonly statements: string[] = [];
  /** Its rows depend on the clock or on chance. */
  planOnly = false;
  private commonTables: string[] = [];
  private count = 0;

  /** What FROM says to read the query. */
  nest(sql: string, nesting: Nesting): string {
    if (nesting === 'subquery') return `(${sql})`;
    const name = `r${this.count++}`;
    if (nesting === 'with') this.commonTables.push(`${name} AS (${sql})`);
    else this.statements.push(`CREATE TEMPORARY VIEW ${name} AS ${this.withTables(sql)}`);
    return name;
  }

  /** The query behind a WITH of the common tables that it reads, directly or not. */
  withTables(sql: string): string {
    const needed: string[] = [];
    for (const table of this.commonTables.toReversed()) {
      const name = new RegExp(`\\b${table.split(' ')[0]}\\b`);
      if ([sql, ...needed].some((text) => name.test(text))) needed.unshift(table);
    }
    return needed.length ? `WITH ${needed.join(',\n')}\n${sql}` : sql;
  }
}
