import type { AnyRow } from './modules.js';

type TextRow = (string | null)[];

/** Rows in the text form of `flink.json`, in a fixed order. */
export function asText(rows: AnyRow[], columns: [string, string][]): TextRow[] {
  return comparable(
    rows.map((row) => columns.map(([name, type]) => textOf(row[name], type))),
    columns,
  );
}

/** Doubles keep ten digits, since the order of additions decides the rest. */
export function comparable(rows: TextRow[], columns: [string, string][]): TextRow[] {
  const digits = (type: string) => (type === 'DOUBLE' ? 10 : type === 'FLOAT' ? 6 : 0);
  const rounded = rows.map((row) =>
    row.map((text, index) =>
      text !== null && digits(columns[index][1]) ? Number(text).toPrecision(digits(columns[index][1])) : text,
    ),
  );
  return rounded
    .map((row) => JSON.stringify(row))
    .sort()
    .map((row) => JSON.parse(row));
}

function textOf(value: unknown, type: string): string | null {
  if (value === null) return null;
  return type.startsWith('TIMESTAMP_LTZ') ? String(value).replace('T', ' ') : String(value);
}
