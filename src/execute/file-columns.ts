import { basename, resolve } from 'node:path';
import { InputError, isValueProblem } from '../formats/problems.js';
import type { ReadSettings } from '../formats/row-source.js';
import type { InputTable } from '../formats/table-format.js';
import { Conventions } from '../formats/values/conventions.js';
import { textReader } from '../formats/values/from-text.js';
import type { ProgramTable, RunningTable } from '../compiler/program.js';
import type { TableFile } from './table-files.js';

type Push = RunningTable['push'];

/** Some columns have one value for a whole file: its partition and its metadata. Gives the table that its rows hold. */
export function withFileColumns(
  table: ProgramTable,
  push: Push,
  file: TableFile,
  settings: ReadSettings,
): { table: InputTable; push: Push } {
  const texts = table.columns.map(({ name, metadataKey }) =>
    metadataKey === undefined ? file.partition.get(name) : metadataOf(file, metadataKey),
  );
  if (texts.every((text) => text === undefined)) return { table, push };
  const valueOf = (column: ProgramTable['columns'][number], text: string | null | undefined): unknown => {
    try {
      return typeof text === 'string' ? textReader(column, new Conventions(settings))(text) : text;
    } catch (error) {
      throw isValueProblem(error) ? new InputError(`${file.name}: ${error.message}`) : error;
    }
  };
  const fixed = table.columns.flatMap((column, at) => (column.used ? [valueOf(column, texts[at])] : []));
  return {
    table: { ...table, columns: table.columns.filter((_, at) => texts[at] === undefined) },
    push: (...values) => {
      let next = 0;
      push(...fixed.map((value) => (value === undefined ? values[next++] : value)), ...values.slice(next));
    },
  };
}

function metadataOf({ path, stats }: TableFile, key: string): string | undefined {
  if (key === 'file.path') return resolve(path);
  if (key === 'file.name') return basename(path);
  if (key === 'file.size') return String(stats.size);
  return key === 'file.modification-time' ? stats.mtime.toISOString() : undefined;
}
