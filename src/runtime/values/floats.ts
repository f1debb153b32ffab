/** As Java prints a double: '1.0', '0.001', '1.0E-4', '1.0E7'. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  // Java prints two digits at least, and the nearest two.
  const shortest = value.toExponential();
  return (shortest.includes('.') ? shortest : value.toExponential(1)).replace(/e\+?/, 'E');
}

export function formatFloat(value: number): string {
  return formatDouble(shortestFloat(value));
}

/** The double with the fewest digits that stands for this float: 0.1, and not 0.10000000149011612. */
export function shortestFloat(value: number): number {
  if (value === 0) return value;
  for (let digits = 2; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}

/** As Java reads a double, but for hexadecimal. Undefined if the text is no number. */
export function parseDouble(text: string): number | undefined {
  const match = /^(?:([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)[dDfF]?|[+-]?(?:NaN|Infinity))$/.exec(text);
  return match ? Number(match[1] ?? text) : undefined;
}

/** Java's Double.compare: NaN is above everything and equal to itself, and -0 is below 0. */
export function compareDoublesTotally(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  if (Object.is(a, b)) return 0;
  return Number.isNaN(a) || Object.is(b, -0) ? 1 : -1;
}

export function parseSingle(text: string): number | undefined {
  const value = parseDouble(text);
  return value === undefined ? undefined : Math.fround(value);
}

/** Java's pow(x, 0.5), which unlike a square root is positive at -0 and at minus infinity. */
export function squareRootOf(value: number): number {
  return value === -Infinity ? Infinity : Math.sqrt(value + 0);
}

/** Flink compares keys by their bits, and a Map would take -0 for 0. */
export function toFloatKey<Value extends number | null>(value: Value): Value | '-0' {
  return Object.is(value, -0) ? '-0' : value;
}

export function fromFloatKey<Value extends number | null>(key: Value | '-0'): Value | number {
  return key === '-0' ? -0 : key;
}
