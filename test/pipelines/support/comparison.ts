import type { AnyRow } from './modules.js';

type TextRow = (string | null)[];

/** Rows in the text form of `flink.json`, in a fixed order. */
export function asText(rows: AnyRow[], columns: [string, string][]): TextRow[] {
  return comparable(
    rows.map((row) => columns.map(([name, type]) => textOf(row[name], type))),
    columns,
  );
}

export function comparable(rows: TextRow[], columns: [string, string][]): TextRow[] {
  return rows
    .map((row) => JSON.stringify(row.map((text, index) => text && canonical(text, columns[index][1]))))
    .sort()
    .map((row) => JSON.parse(row));
}

/** Doubles keep ten digits, since the order of additions decides the rest. A multiset has no order. */
function canonical(text: string, type: string): string {
  if (type === 'DOUBLE' || type === 'FLOAT') return Number(text).toPrecision(type === 'DOUBLE' ? 10 : 6);
  return type.startsWith('MULTISET') ? JSON.stringify(Object.entries(JSON.parse(text)).sort()) : text;
}

function textOf(value: unknown, type: string): string | null {
  if (value === null) return null;
  if (value instanceof Map)
    return JSON.stringify(Object.fromEntries([...value].map(([key, count]) => [key, String(count)])));
  if (Array.isArray(value)) return JSON.stringify(value.map((element) => textOf(element, '')));
  return type.startsWith('TIMESTAMP_LTZ') ? String(value).replace('T', ' ') : String(value);
}
