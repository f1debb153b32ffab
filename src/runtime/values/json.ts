import { formatDouble } from './floats.js';

/** Marks strings and numbers apart before parsing, so that no number is rounded and no key is special. */
function parseMarkedJson(text: string): unknown {
  const tokens = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|./gs;
  let marked = '';
  let depth = 0;
  for (const [token] of text.matchAll(tokens)) {
    if (token.startsWith('"')) marked += `"s${token.slice(1)}`;
    else marked += /\d/.test(token) ? `"n${token}"` : token;
    if (token === '{' || token === '[') depth++;
    // Flink ignores what follows the document.
    else if ((token === '}' || token === ']') && --depth === 0) break;
  }
  try {
    return JSON.parse(marked);
  } catch {
    return undefined;
  }
}

/** The scalar at the path as text. NULL if the text is no JSON, or the path leads to no scalar. */
export function jsonValueAt(text: string, path: readonly (string | number)[], asDouble: boolean): string | null {
  let value = parseMarkedJson(text);
  for (const step of path) {
    if (typeof value !== 'object' || value === null || Array.isArray(value) !== (typeof step === 'number')) return null;
    value = (value as Record<string, unknown>)[typeof step === 'number' ? step : `s${step}`];
  }
  if (typeof value === 'boolean') return String(value);
  if (typeof value !== 'string') return null;
  const written = value.slice(1);
  if (value.startsWith('s')) return written;
  return asDouble && /[.eE]/.test(written) ? formatDouble(Number(written)) : formatJsonNumber(written);
}

/** As Java's BigDecimal prints it. */
export function formatJsonNumber(text: string): string {
  const [, whole = '', fraction = '', exponent = '0'] = /(\d+)(?:\.(\d+))?(?:[eE](.+))?/.exec(text) ?? [];
  const digits = (whole + fraction).replace(/^0+(?=\d)/, '');
  const sign = text.startsWith('-') && digits !== '0' ? '-' : '';
  const scale = fraction.length - Number(exponent);
  const adjusted = digits.length - 1 - scale;
  if (scale === 0) return sign + digits;
  if (scale > 0 && adjusted >= -6) {
    const padded = digits.padStart(scale + 1, '0');
    return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
  }
  return `${sign}${digits.charAt(0)}${digits.length > 1 ? '.' : ''}${digits.slice(1)}E${adjusted < 0 ? '' : '+'}${adjusted}`;
}
