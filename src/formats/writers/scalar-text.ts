import type { SqlType } from '../../analysis/types/sql-type.js';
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

function timestampText(precision: number, suffix: string): (value: Exact) => string {
  return (value) => withoutTrailingZeros(formatTimestamp(value, precision)) + suffix;
}

function withoutTrailingZeros(text: string): string {
  return text.includes('.') ? text.replace(/\.?0*$/, '') : text;
}
