/** Equal for equal values of one type. */
export function keyOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(keyOf).join()}]`;
  if (value instanceof Map) return `{${Array.from(value, keyOf).sort().join()}}`;
  if (value instanceof Uint8Array) return `x${value.join('.')}`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
