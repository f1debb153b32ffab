import { retracts, type RowKind } from '../runtime/changes/kinds.js';
import { keyOf } from './value-key.js';

type Row = readonly unknown[];

/** The table that remains when changes are applied in order. */
export class RemainingRows {
  /** How many retractions named a row that was not there. */
  unmatched = 0;
  private readonly byKey = new Map<string, Row[]>();

  /** With `key`, the positions of a primary key, a key shows only its latest row, as in an upsert sink. */
  constructor(
    private readonly updates: boolean,
    private readonly key?: readonly number[],
  ) {}

  apply(kind: RowKind, row: Row): void {
    const name = keyOf(this.key ? this.key.map((at) => row[at]) : row);
    const rows = this.byKey.get(name);
    if (!retracts(kind)) {
      // An earlier row shows again if the later is taken back, as with Flink's SinkUpsertMaterializer.
      if (rows && (this.updates || !this.key)) rows.push(row);
      else this.byKey.set(name, [row]);
    } else if (!rows) this.unmatched += this.key ? 0 : 1;
    else if (rows.length === 1) this.byKey.delete(name);
    else if (!this.key) rows.pop();
    else {
      const whole = keyOf(row);
      const at = rows.findIndex((other) => keyOf(other) === whole);
      rows.splice(Math.max(at, 0), 1);
    }
  }

  *rows(): Generator<Row> {
    for (const rows of this.byKey.values()) yield* this.key ? rows.slice(-1) : rows;
  }
}
