import { jsonString, jsonText } from './json-text.js';
import { lineWriter } from './lines.js';
import { valuePutter } from './value-bytes.js';
import { OUTPUT_COLUMN, type RowWriter, type WriterOptions } from './writer.js';

export function jsonLinesWriter(options: WriterOptions): RowWriter {
  const { results } = options;
  const shapes = results.map(({ name, columns }) => {
    const opening = results.length > 1 ? `{"${OUTPUT_COLUMN}":${jsonString(name)},` : '{';
    const cells = columns.map((field, column) => ({
      before: `${column === 0 ? opening : ','}${jsonString(field.name)}:`,
      column,
      put: valuePutter(field.type, jsonText(field.type), 'json'),
    }));
    return { cells, after: '}\n', nullText: 'null' };
  });
  return lineWriter('', shapes, options);
}
