import { sqlTypeOf } from '../../src/analysis/types/declared-types.js';
import { FileReader } from '../../src/formats/file-reader.js';
import { readWholeFile, type InputTable, type ReadSettings } from '../../src/formats/index.js';
import { parseScript } from '../../src/syntax/parse.js';

export const at = (text: string) => Date.parse(`${text}Z`);

/** Takes the columns as in DDL. One whose name starts with `unused` is not used. */
export function tableOf(columns: string, options: Record<string, string> = {}): InputTable {
  const [statement] = parseScript(`CREATE TABLE t (${columns})`).statements;
  if (statement?.kind !== 'createTable') throw new Error(`not columns: ${columns}`);
  return {
    name: 't',
    options: new Map(Object.entries(options)),
    columns: statement.columns.map((column) => {
      if (!column.type) throw new Error('a computed column is no part of a file');
      const { name } = column.name;
      return {
        name,
        type: sqlTypeOf(column.type)!,
        used: !name.startsWith('unused'),
        metadata: column.metadata !== undefined,
        metadataKey: column.metadata?.key,
      };
    }),
  };
}

interface Options extends Partial<ReadSettings> {
  name?: string;
  chunkSize?: number;
}

export function read(
  content: string | Uint8Array,
  table: InputTable,
  { name = 'in', chunkSize, ...settings }: Options = {},
) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    const size = chunkSize ?? bytes.length;
    for (let from = 0; from < bytes.length; from += size) yield bytes.subarray(from, from + size);
  }
  return readWholeFile(name, table, { timeZone: 'UTC', ...settings }, chunks());
}

export async function rowsOf(...args: Parameters<typeof read>) {
  return (await read(...args)).rows;
}

/** Gives a function that sends more text, and returns all the rows so far. */
export function livePipe(table: InputTable) {
  const rows: unknown[][] = [];
  const ignore = () => undefined;
  const settings = { timeZone: 'UTC' };
  const reader = new FileReader({
    name: 'in',
    table,
    settings,
    push: (...row) => rows.push(row),
    onBad: ignore,
    onWarning: ignore,
  });
  return (text: string) => {
    reader.append(Buffer.from(text));
    reader.read();
    return rows;
  };
}
