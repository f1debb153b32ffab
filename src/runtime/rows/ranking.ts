/**
 * Keeps `rows` as the first `limit` in order. Of equal rows the first to come ranks first, unless `lastWins`, which is
 * Flink's deduplication by descending time.
 */
export function insertRanked<Row>(
  rows: Row[],
  row: Row,
  limit: number,
  compare: (a: Row, b: Row) => number,
  lastWins = false,
): void {
  let low = 0;
  let high = rows.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const order = compare(row, rows[middle] as Row);
    if (order < 0 || (lastWins && order === 0)) high = middle;
    else low = middle + 1;
  }
  if (low >= limit) return;
  rows.splice(low, 0, row);
  if (rows.length > limit) rows.pop();
}
