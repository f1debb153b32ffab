import { Batch, constantOf } from './batch.js';
import type { Put } from './value-bytes.js';
import type { RowWriter, WriterOptions } from './writer.js';

/** What a pipe holds. */
const BATCH_BYTES = 65_536;

/** One result's line: the text before each value, and after the last. */
export interface LineShape {
  readonly cells: readonly { readonly before: string; readonly column: number; readonly put: Put }[];
  readonly after: string;
  readonly nullText: string;
}

/** Writes a line for each row. The header waits for the first of them, so a run that fails at once prints nothing. */
export function lineWriter(
  header: string,
  shapes: readonly LineShape[],
  { write, writeBytes }: WriterOptions,
): RowWriter {
  const batch = new Batch();
  let unwrittenHeader = header;
  const end = (): void => {
    const bytes = batch.take();
    const first = unwrittenHeader;
    unwrittenHeader = '';
    if (writeBytes && !first) writeBytes(bytes);
    else if (first || bytes.length > 0) write(first + bytes.toString());
  };
  const rows = shapes.map((shape) => {
    const cells = shape.cells.map(({ before, column, put }) => ({ before: constantOf(before), column, put }));
    const after = constantOf(shape.after);
    const nullText = constantOf(shape.nullText);
    return (...values: unknown[]): void => {
      for (const { before, column, put } of cells) {
        const value = values[column];
        batch.constant(before);
        if (value === null) batch.constant(nullText);
        else put(batch, value as never);
      }
      batch.constant(after);
      if (batch.length >= BATCH_BYTES) end();
    };
  });
  const flush = (): void => {
    if (batch.length > 0) end();
  };
  return { rows, flush, end };
}
