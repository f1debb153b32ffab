import { RowError } from '../row-error.js';

/** The rows that a table function returned, as objects. With `columns` each is an array, or the value of the only one. */
export function acceptTableRows(result: unknown, call: string, columns?: readonly string[]): unknown[] {
  if (result === null || result === undefined) return [];
  if (typeof result !== 'object' || !(Symbol.iterator in result))
    throw new RowError(`${call} must return an array or another iterable of rows, and cannot be async`);
  const rows = [...(result as Iterable<unknown>)];
  if (!columns) return rows;
  return rows.map((row) => {
    const values: unknown = columns.length === 1 ? [row] : row;
    if (!Array.isArray(values) || values.length !== columns.length)
      throw new RowError(`each row of ${call} must be an array of ${columns.length} values: ${columns.join(', ')}`);
    return Object.fromEntries(columns.map((name, index) => [name, values[index]]));
  });
}

/** The rows that a lookup function returned: none, one, or an array. */
export function acceptFoundRows(result: unknown, call: string): unknown[] {
  if (result === null || result === undefined) return [];
  if (typeof (result as { then?: unknown }).then === 'function')
    throw new RowError(`${call} must return its rows, and cannot be async`);
  return Array.isArray(result) ? result : [result];
}
