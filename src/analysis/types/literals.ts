import type { Expression, Interval, Literal } from '../../syntax/tree/index.js';
import { durationOf, hasPlaceholder } from '../durations.js';
import { isBefore, type FlinkVersion } from '../flink-versions.js';
import { timePrecision } from './declared-types.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DAY_INTERVAL,
  decimal,
  DOUBLE,
  INT,
  MAX_PRECISION,
  MONTH_INTERVAL,
  NULL,
  ticksOf,
  withNullable,
} from './families.js';
import { misfit } from './misfit.js';
import type { LiteralValue, SqlType } from './sql-type.js';

export interface Constant {
  readonly value: LiteralValue;
  readonly type: SqlType;
}

/** Only a NULL is nullable. */
export function constantOf(value: LiteralValue, type: SqlType): Constant {
  const safe = typeof value === 'bigint' && Number.isSafeInteger(Number(value));
  return { value: safe ? Number(value) : value, type: withNullable(type, value === null) };
}

/** The value of a literal, a negative number or an interval in quotes. Undefined for any other node. */
export function readLiteral(node: Expression, flink: FlinkVersion): Constant | undefined {
  if (node.kind === 'literal') return isTemplate(node) ? undefined : plainLiteral(node, flink);
  if (node.kind === 'interval') {
    const { value } = node;
    const isQuoted = value.kind === 'literal' && value.type === 'string';
    return isQuoted && !hasPlaceholder(node) ? intervalLiteral(node, value.value, flink) : undefined;
  }
  if (node.kind !== 'unary' || node.operator !== '-') return undefined;
  const { operand } = node;
  return operand.kind === 'literal' && operand.type === 'number' ? numberLiteral(`-${operand.value}`) : undefined;
}

/** `DATE '${day}'` has no value yet. Plain text has one, whatever it holds. */
function isTemplate(node: Literal): boolean {
  return node.type !== 'string' && node.type !== 'number' && hasPlaceholder({ ...node, type: 'string' });
}

function plainLiteral({ type, value }: Literal, flink: FlinkVersion): Constant | undefined {
  switch (type) {
    case 'null':
      return constantOf(null, NULL);
    case 'boolean':
      return constantOf(value === 'UNKNOWN' ? null : value === 'TRUE', BOOLEAN);
    case 'number':
      return numberLiteral(value);
    case 'string':
      return textLiteral(value);
    case 'binary': {
      if (!/^([0-9a-f]{2})*$/i.test(value)) misfit('A binary literal needs pairs of hexadecimal digits');
      const bytes = (value.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
      return constantOf(bytes, { kind: 'BINARY', length: bytes.length, nullable: false });
    }
    case 'date':
      return constantOf(daysOf(value) ?? misfit(`'${value}' is not a date`, "write it as '2024-02-29'"), DATE);
    case 'time': {
      const time = timeOf(value) ?? misfit(`'${value}' is not a time of day`, "write it as '23:59:00'");
      const precision = timePrecision(time.precision, flink);
      return constantOf(time.nanos / 1_000_000n, { kind: 'TIME', precision, nullable: false });
    }
    case 'timestamp':
      return timestampLiteral(value) ?? misfit(`'${value}' is not a timestamp`, "write it as '2024-02-29 23:59:00'");
    case 'parameter':
      return undefined;
  }
}

function textLiteral(value: string): Constant {
  return { value, type: { kind: 'CHAR', length: value.length, nullable: false } };
}

/** The text may start with a minus, which is part of the literal: -2147483648 is an INT. */
function numberLiteral(text: string): Constant {
  if (/^\d{1,9}$/.test(text)) return { value: Number(text), type: INT };
  if (/e/i.test(text)) {
    if (!Number.isFinite(Number(text))) misfit(`${text} is too large for a DOUBLE`);
    return constantOf(Number(text) + 0, DOUBLE);
  }
  const [whole = '', fraction = ''] = text.replace('-', '').split('.');
  const precision = Math.max(1, whole.length + fraction.length);
  if (precision > MAX_PRECISION) misfit(`A number may have at most ${MAX_PRECISION} digits`);
  const value = BigInt(whole + fraction) * (text.startsWith('-') ? -1n : 1n);
  if (fraction === '' && BigInt.asIntN(32, value) === value) return constantOf(value, INT);
  if (fraction === '' && BigInt.asIntN(64, value) === value) return constantOf(value, BIGINT);
  return constantOf(value, decimal(precision, fraction.length));
}

function daysOf(text: string): number | undefined {
  const [year, month = 0, day = 0] = /^(\d{4})-(\d\d?)-(\d\d?)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (year === undefined) return undefined;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 86_400_000 : undefined;
}

function timeOf(text: string): { nanos: bigint; precision: number } | undefined {
  const match = /^([01]?\d|2[0-3]):([0-5]?\d):([0-5]?\d)(?:\.(\d{0,9})\d*)?$/.exec(text.trim());
  if (!match) return undefined;
  const seconds = Number(match[1]) * 3600 + Number(match[2]) * 60 + Number(match[3]);
  const fraction = match[4] ?? '';
  return { nanos: BigInt(`${seconds}${fraction.padEnd(9, '0')}`), precision: fraction.length };
}

export function timestampLiteral(text: string): Constant | undefined {
  const [date = '', clock = '00:00:00', extra] = text.trim().split(' ');
  const days = daysOf(date);
  const time = timeOf(clock);
  if (days === undefined || !time || extra !== undefined) return undefined;
  const type = { kind: 'TIMESTAMP', precision: time.precision, nullable: false } as const;
  const nanos = BigInt(days) * 86_400_000_000_000n + time.nanos;
  return constantOf(nanos / BigInt(1_000_000 / ticksOf(type)), type);
}

export const MONTHS_IN: ReadonlyMap<string, number> = new Map(Object.entries({ YEAR: 12, QUARTER: 3, MONTH: 1 }));

/** `INTERVAL n SECOND` is n times this. */
export function unitOfInterval(node: Interval, flink: FlinkVersion): Constant {
  const { start, end } = node.value;
  return intervalLiteral({ ...node, value: { start, end, kind: 'literal', type: 'string', value: '1' } }, '1', flink);
}

function intervalLiteral(interval: Interval, text: string, flink: FlinkVersion): Constant {
  const { unit, toUnit, precision = 2 } = interval.qualifier;
  if ((unit === 'WEEK' || unit === 'QUARTER') && isBefore(flink, '2.0'))
    misfit(`Flink ${flink} has no interval of ${unit}`, 'write it in DAY or MONTH');
  const invalid = (): never => misfit(`'${text}' is not an interval of ${unit}${toUnit ? ` TO ${toUnit}` : ''}`);
  const digits = text.length > precision ? String(Number(/\d+/.exec(text)?.[0] ?? invalid())).length : 0;
  if (digits > precision) misfit(`${unit} takes at most ${precision} digits here`, `write ${unit}(${digits})`);
  const months = MONTHS_IN.get(unit);
  if (months === undefined) return { value: (durationOf(interval) ?? invalid()) + 0, type: DAY_INTERVAL };
  const match = (toUnit ? /^([+-]?)(\d+)-(0?\d|1[01])$/ : /^([+-]?)(\d+)$/).exec(text.trim()) ?? invalid();
  const sign = interval.negative === (match[1] === '-') ? 1 : -1;
  return { value: sign * (Number(match[2]) * months + Number(match[3] ?? 0)) + 0, type: MONTH_INTERVAL };
}
