import type { SqlType } from '../../plan/types.js';
import { formatDecimal } from '../../runtime/values/decimals.js';
import type { Exact } from '../../runtime/values/exact.js';
import { formatDouble, formatFloat } from '../../runtime/values/floats.js';
import { formatDate, formatTime, formatTimestamp } from '../../runtime/values/time-text.js';
import type { ValueText } from './writer.js';

/** A value as Flink's csv and json formats write it, without quotes. Undefined for a type that holds other values. */
export function scalarText(type: SqlType): ValueText | undefined {
  switch (type.kind) {
    case 'ARRAY':
    case 'MULTISET':
    case 'MAP':
    case 'ROW':
      return undefined;
    case 'DECIMAL':
      return (value: Exact) => formatDecimal(value, type.scale);
    case 'DOUBLE':
      return formatDouble;
    case 'FLOAT':
      return formatFloat;
    case 'DATE':
      return formatDate;
    case 'TIME':
      return (value: number) => withoutTrailingZeros(formatTime(value, 3));
    case 'TIMESTAMP':
      return timestampText(type.precision, '');
    case 'TIMESTAMP_LTZ':
      return timestampText(type.precision, 'Z');
    case 'BINARY':
    case 'VARBINARY':
      return (value: Uint8Array) => Buffer.from(value).toString('base64');
    default:
      return String;
  }
}

export function isNumeric({ kind }: SqlType): boolean {
  return /INT|DECIMAL|FLOAT|DOUBLE/.test(kind);
}

const FRACTIONS = Array.from({ length: 1000 }, (_, millis) =>
  withoutTrailingZeros((millis / 1000).toFixed(3).slice(1)),
);

/** Rows come in the order of time, so most share their second with the row before. */
function timestampText(precision: number, suffix: string): (value: Exact) => string {
  if (precision > 3) return (value) => withoutTrailingZeros(formatTimestamp(value, precision)) + suffix;
  let second = NaN;
  let secondText = '';
  return (value) => {
    const millis = Number(value);
    if (!(millis >= second && millis < second + 1000)) {
      second = Math.floor(millis / 1000) * 1000;
      secondText = formatTimestamp(second, 3).slice(0, -4);
    }
    return secondText + (FRACTIONS[millis - second] ?? '') + suffix;
  };
}

/** The text has a fraction. */
function withoutTrailingZeros(text: string): string {
  return text.replace(/\.?0*$/, '');
}
