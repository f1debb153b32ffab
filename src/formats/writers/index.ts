import type { Field } from '../../analysis/types/sql-type.js';
import { KIND_COLUMN } from '../changes.js';
import { csvWriter } from './csv.js';
import { jsonLinesWriter } from './json-lines.js';
import { tableWriter } from './table.js';
import type { RowWriter, WriterOptions } from './writer.js';

export type { Result, RowWriter, WriterOptions } from './writer.js';

export type OutputFormat = 'table' | 'jsonl' | 'csv';

/** Put first among a result's columns, it holds a changelog's row kind: 'INSERT', 'UPDATE_BEFORE' and so on. */
export const ROW_KIND: Field = { name: KIND_COLUMN, type: { kind: 'VARCHAR', length: 13, nullable: false } };

/**
 * @example
 * const writer = createWriter('csv', { results: [{ name: 'totals', columns }], timeZone: 'UTC', write });
 * writer.rows[0]('tea', 1250);
 * writer.end();
 */
export function createWriter(format: OutputFormat, options: WriterOptions): RowWriter {
  switch (format) {
    case 'table':
      return tableWriter(options);
    case 'jsonl':
      return jsonLinesWriter(options);
    case 'csv':
      return csvWriter(options);
  }
}
