import type { RowWriter, ValueText } from './writer.js';

/** What a pipe holds. */
const BATCH_CHARACTERS = 65_536;

/** One result's line: the text before each value, and after the last. */
export interface LineShape {
  readonly cells: readonly { readonly before: string; readonly column: number; readonly text: ValueText }[];
  readonly after: string;
  readonly nullText: string;
}

/** Writes a line for each row. The header waits for the first of them, so a run that fails at once prints nothing. */
export function lineWriter(header: string, shapes: readonly LineShape[], write: (text: string) => void): RowWriter {
  let unwrittenHeader = header;
  let batch = '';
  const end = (): void => {
    const text = unwrittenHeader + batch;
    unwrittenHeader = batch = '';
    if (text) write(text);
  };
  const rows = shapes.map(({ cells, after, nullText }) => (...values: unknown[]): void => {
    let line = '';
    for (const { before, column, text } of cells) {
      const value = values[column];
      line += before + (value === null ? nullText : text(value as never));
    }
    batch += line + after;
    if (batch.length >= BATCH_CHARACTERS) end();
  });
  return { rows, flush: () => void (batch && end()), end };
}
