import type { Exact } from './exact.js';
import { formatDouble } from './floats.js';
import { formatJsonNumber } from './json.js';

/** Jackson writes the digits of an escape in upper case. */
export function textAsJson(text: string): string {
  return JSON.stringify(text).replace(/\\(?:u(.{4})|.)/g, (escape, digits?: string) =>
    digits === undefined ? escape : `\\u${digits.toUpperCase()}`,
  );
}

/** Stripped of its last zeros, 150.00 is 1.5E+2. */
export function decimalAsJson(value: Exact, scale: number, strips: boolean): string {
  const digits = strips ? String(value).replace(/0+$/, '') : String(value);
  return digits ? formatJsonNumber(`${digits}e${String(value).length - digits.length - scale}`) : '0';
}

/** JSON has no NaN or infinity, so those are quoted. */
export function doubleAsJson(value: number, asDecimal: boolean): string {
  if (!Number.isFinite(value)) return `"${value}"`;
  return asDecimal ? formatJsonNumber(formatDouble(value)) : formatDouble(value);
}

/** `values` are JSON already. The keys are sorted, and the last value of a key wins. */
export function joinJsonObject(
  keys: readonly string[],
  values: readonly (string | null)[],
  keepsNulls: boolean,
): string {
  const members = new Map<string, string>();
  keys.forEach((key, index) => {
    const value = values[index] ?? (keepsNulls ? 'null' : undefined);
    if (value !== undefined) members.set(key, `${textAsJson(key)}:${value}`);
  });
  return `{${[...members.keys()]
    .sort()
    .map((key) => members.get(key))
    .join()}}`;
}

export function joinJsonArray(values: readonly (string | null)[], keepsNulls: boolean): string {
  return `[${values.flatMap((value) => value ?? (keepsNulls ? 'null' : [])).join()}]`;
}
