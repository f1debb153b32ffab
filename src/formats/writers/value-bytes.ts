import type { SqlType } from '../../analysis/types/sql-type.js';
import { formatTimestamp } from '../../runtime/values/time-text.js';
import { constantOf, copyConstant, type Batch } from './batch.js';
import type { ValueText } from './writer.js';

/** Adds a value that is not NULL. */
export type Put = (batch: Batch, value: never) => void;

const QUOTE = 0x22;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const MINUTE = 60_000;

/** Writes the same as `text`, but makes no string for the usual values. */
export function valuePutter(type: SqlType, text: ValueText, format: 'csv' | 'json'): Put {
  const otherwise: Put = (batch, value) => batch.text(text(value));
  const quoted = format === 'json';
  switch (type.kind) {
    case 'TINYINT':
    case 'SMALLINT':
    case 'INT':
    case 'BIGINT':
      return exactPutter(0, otherwise);
    case 'DECIMAL':
      return exactPutter(type.scale, otherwise);
    case 'CHAR':
    case 'VARCHAR':
      return stringPutter(quoted, otherwise);
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return type.precision > 3 ? otherwise : timestampPutter(quoted, type.kind === 'TIMESTAMP_LTZ', otherwise);
    default:
      return otherwise;
  }
}

/** Takes numbers of up to 31 bits, which divide fast. */
function exactPutter(scale: number, otherwise: Put): Put {
  return (batch, value: number | bigint) => {
    if (typeof value !== 'number' || Math.abs(value) > 0x7fffffff) return otherwise(batch, value as never);
    const bytes = batch.reserve(scale + 13);
    if (value < 0) bytes[batch.length++] = MINUS;
    let rest = Math.abs(value) | 0;
    let digits = 1;
    for (let shorter = rest; shorter >= 10; shorter = (shorter / 10) | 0) digits++;
    digits = Math.max(digits, scale + 1);
    let at = (batch.length += scale > 0 ? digits + 1 : digits);
    for (let written = 1; written <= digits; written++) {
      bytes[--at] = ZERO + (rest % 10);
      rest = (rest / 10) | 0;
      if (written === scale) bytes[--at] = POINT;
    }
  };
}

/** Characters that need no quoting, escaping or guarding, wherever they stand after the first. */
const PLAIN = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w./:-]/.test(String.fromCharCode(code))));

function stringPutter(quoted: boolean, otherwise: Put): Put {
  return (batch, value: string) => {
    if (value === '' || value.charCodeAt(0) === MINUS) return otherwise(batch, value as never);
    const bytes = batch.reserve(value.length + 2);
    let end = batch.length;
    if (quoted) bytes[end++] = QUOTE;
    for (let at = 0; at < value.length; at++) {
      const code = value.charCodeAt(at);
      if (code > 127 || PLAIN[code] === 0) return otherwise(batch, value as never);
      bytes[end++] = code;
    }
    if (quoted) bytes[end++] = QUOTE;
    batch.length = end;
  };
}

/** Rows come roughly in the order of time, so most have the time, or at least the minute, of a row just before. */
function timestampPutter(quoted: boolean, utc: boolean, otherwise: Put): Put {
  const recent = Array.from({ length: 16 }, () => ({ minute: NaN, prefix: constantOf('') }));
  const last = constantOf(' '.repeat(40));
  // A typed array holds a time without making an object of it.
  const lastValue = Float64Array.of(NaN);
  const bytes = new Uint8Array(last.words.buffer);
  const remember = (value: number): void => {
    const minute = Math.floor(value / MINUTE);
    const known = recent[minute & 15] as (typeof recent)[number];
    if (known.minute !== minute) {
      known.minute = minute;
      known.prefix = constantOf((quoted ? '"' : '') + formatTimestamp(minute * MINUTE, 3).slice(0, -'00.000'.length));
    }
    copyConstant(known.prefix, last.words, 0);
    let end = known.prefix.length;
    const millis = (value - minute * MINUTE) | 0;
    bytes[end++] = ZERO + ((millis / 10_000) | 0);
    bytes[end++] = ZERO + (((millis / 1000) | 0) % 10);
    if (millis % 1000 !== 0) bytes[end++] = POINT;
    for (let rest = millis % 1000; rest !== 0; rest = (rest % 100) * 10) bytes[end++] = ZERO + ((rest / 100) | 0);
    if (utc) bytes[end++] = 0x5a;
    if (quoted) bytes[end++] = QUOTE;
    lastValue[0] = value;
    last.length = end;
  };
  return (batch, value: number | bigint) => {
    if (typeof value !== 'number') return otherwise(batch, value as never);
    if (value !== lastValue[0]) remember(value);
    batch.constant(last);
  };
}
