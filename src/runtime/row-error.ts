/** A row that Flink's job would fail on: a value of the wrong type, a failed CAST, a division by zero. */
export class RowError extends Error {
  override readonly name = 'RowError';
}

export function requireForSink<Value>(value: Value | null, column: string): Value {
  if (value === null) throw new RowError(`Column ${column} of the sink is NOT NULL, but a NULL is written to it`);
  return value;
}
