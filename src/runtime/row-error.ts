/** A row that Flink's job would fail on: a value of the wrong type, a failed CAST, a division by zero. */
export class RowError extends Error {
  override readonly name = 'RowError';
}
