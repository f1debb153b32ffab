import { durationOf } from '../../analysis/durations.js';
import type { FlinkVersion } from '../../analysis/flink-versions.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  decimal,
  DOUBLE,
  INT,
  MAX_PRECISION,
  NULL,
  ticksOf,
} from '../../analysis/types/families.js';
import type { Interval, Literal } from '../../syntax/tree/index.js';
import { timePrecision } from './data-types.js';
import { unsupported, wrongType } from './misfit.js';
import { literalOf, type LiteralScalar } from './scalar.js';

export function typeLiteral({ type, value }: Literal, flink: FlinkVersion): LiteralScalar {
  switch (type) {
    case 'null':
      return literalOf(null, NULL);
    case 'boolean':
      return literalOf(value === 'UNKNOWN' ? null : value === 'TRUE', BOOLEAN);
    case 'number':
      return numberLiteral(value);
    case 'string':
      return textLiteral(value);
    case 'binary': {
      if (!/^([0-9a-f]{2})*$/i.test(value)) wrongType('A binary literal needs pairs of hexadecimal digits');
      const bytes = (value.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
      return literalOf(bytes, { kind: 'BINARY', length: bytes.length, nullable: false });
    }
    case 'date':
      return literalOf(daysOf(value) ?? wrongType(`'${value}' is not a date`, "write it as '2024-02-29'"), DATE);
    case 'time': {
      const time = timeOf(value) ?? wrongType(`'${value}' is not a time of day`, "write it as '23:59:00'");
      const precision = timePrecision(time.precision, flink);
      return literalOf(time.nanos / 1_000_000n, { kind: 'TIME', precision, nullable: false });
    }
    case 'timestamp':
      return timestampLiteral(value) ?? wrongType(`'${value}' is not a timestamp`, "write it as '2024-02-29 23:59:00'");
    case 'parameter':
      return unsupported('A parameter has no value here', 'write the value in its place');
  }
}

function textLiteral(value: string): LiteralScalar {
  return literalOf(value, { kind: 'CHAR', length: value.length, nullable: false });
}

/** The text may start with a minus, which is part of the literal: -2147483648 is an INT. */
export function numberLiteral(text: string): LiteralScalar {
  if (/e/i.test(text)) {
    if (!Number.isFinite(Number(text))) wrongType(`${text} is too large for a DOUBLE`);
    return literalOf(Number(text) + 0, DOUBLE);
  }
  const [whole = '', fraction = ''] = text.replace('-', '').split('.');
  const precision = Math.max(1, whole.length + fraction.length);
  if (precision > MAX_PRECISION) wrongType(`A number may have at most ${MAX_PRECISION} digits`);
  const value = BigInt(whole + fraction) * (text.startsWith('-') ? -1n : 1n);
  if (fraction === '' && BigInt.asIntN(32, value) === value) return literalOf(value, INT);
  if (fraction === '' && BigInt.asIntN(64, value) === value) return literalOf(value, BIGINT);
  return literalOf(value, decimal(precision, fraction.length));
}

function daysOf(text: string): number | undefined {
  const [year, month = 0, day = 0] = /^(\d{4})-(\d\d?)-(\d\d?)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (year === undefined) return undefined;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 86_400_000 : undefined;
}

function timeOf(text: string): { nanos: bigint; precision: number } | undefined {
  const match = /^([01]?\d|2[0-3]):([0-5]?\d):([0-5]?\d)(?:\.(\d{0,9}))?$/.exec(text.trim());
  if (!match) return undefined;
  const seconds = Number(match[1]) * 3600 + Number(match[2]) * 60 + Number(match[3]);
  const fraction = match[4] ?? '';
  return { nanos: BigInt(`${seconds}${fraction.padEnd(9, '0')}`), precision: fraction.length };
}

export function timestampLiteral(text: string): LiteralScalar | undefined {
  const [date = '', clock = '00:00:00', extra] = text.trim().split(' ');
  const days = daysOf(date);
  const time = timeOf(clock);
  if (days === undefined || !time || extra !== undefined) return undefined;
  const type = { kind: 'TIMESTAMP', precision: time.precision, nullable: false } as const;
  const nanos = BigInt(days) * 86_400_000_000_000n + time.nanos;
  return literalOf(nanos / BigInt(1_000_000 / ticksOf(type)), type);
}

const MONTHS_IN: Readonly<Record<string, number>> = { YEAR: 12, QUARTER: 3, MONTH: 1 };

/** An interval whose amount is a string. */
export function intervalLiteral(interval: Interval, text: string): LiteralScalar {
  const { unit, toUnit, precision = 2 } = interval.qualifier;
  const invalid = (): never => wrongType(`'${text}' is not an interval of ${unit}${toUnit ? ` TO ${toUnit}` : ''}`);
  const leading = String(Number(/\d+/.exec(text)?.[0] ?? invalid()));
  if (leading.length > precision) {
    wrongType(`${unit} takes at most ${precision} digits here`, `write ${unit}(${leading.length})`);
  }
  const months = MONTHS_IN[unit];
  if (months === undefined) {
    return literalOf((durationOf(interval) ?? invalid()) + 0, { kind: 'DAY_INTERVAL', nullable: false });
  }
  const match = (toUnit ? /^([+-]?)(\d+)-(0?\d|1[01])$/ : /^([+-]?)(\d+)$/).exec(text.trim()) ?? invalid();
  const sign = interval.negative === (match[1] === '-') ? 1 : -1;
  const value = sign * (Number(match[2]) * months + Number(match[3] ?? 0)) + 0;
  return literalOf(value, { kind: 'MONTH_INTERVAL', nullable: false });
}
