import type { Item } from '../contents.js';

const REGISTRATION =
  /\b(?:create_temporary_(?:system_)?function|register_function)\(\s*(?:\w+\s*=\s*)?["'](\w+)["']\s*,\s*(?:\w+\s*=\s*)?([\w.]+)/g;
const SCALAR = /\b(\w+)\s*=\s*udt?f\(|@udt?f\b[^@]{0,500}?\bdef\s+(\w+)/g;

/** The functions that a PyFlink program registers, but for those that it shows to be no aggregates. */
export function pythonAggregatesIn(code: string): Item[] {
  const scalars = new Set(['udf', 'udtf', ...[...code.matchAll(SCALAR)].map((match) => match[1] ?? match[2])]);
  return [...code.matchAll(REGISTRATION)]
    .filter((match) => !scalars.has(match[2]))
    .map(({ 0: whole, 1: name = '', index }) => ({
      kind: 'pythonAggregate',
      span: { start: index, end: index + whole.length },
      name,
    }));
}
