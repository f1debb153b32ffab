import { isBefore } from '../flink-versions.js';
import { canCast } from '../types/casts.js';
import { commonType } from '../types/common-type.js';
import { describeType } from '../types/describe-type.js';
import {
  BIGINT,
  decimal,
  DOUBLE,
  INSTANT,
  isNumber,
  isText,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  withNullable,
} from '../types/families.js';
import { misfit } from '../types/misfit.js';
import type { SqlType } from '../types/sql-type.js';
import { OF_FIRST, signature, type Argument, type CallFacts, type ResultRule, type Signature } from './signature.js';

const AGGREGATE = { kind: 'aggregate' } as const;
const OWN_NULLS = { kind: 'aggregate', decidesNulls: true } as const;

/** A DECIMAL that overflows is NULL. */
function sum(_: CallFacts, { type }: Argument): SqlType {
  return type.kind === 'DECIMAL' ? withNullable(decimal(MAX_PRECISION, type.scale), type.precision > 20) : type;
}

function average(_: CallFacts, { type }: Argument): SqlType {
  return type.kind === 'DECIMAL' ? decimal(MAX_PRECISION, Math.max(type.scale, 6)) : type;
}

function firstOrLast({ name, flink, tolerate }: CallFacts, { type }: Argument): SqlType {
  if (isBefore(flink, '2.0') && !isNumber(type) && type.kind !== 'VARCHAR' && type.kind !== 'BOOLEAN')
    tolerate?.(`in Flink ${flink}, ${name} does not take a ${describeType(type)}`, 'CAST it to STRING, and back');
  return type;
}

function listed(_: CallFacts, __: Argument, separator?: Argument): SqlType {
  return separator && separator.value === undefined ? misfit("LISTAGG's separator must be a string literal") : STRING;
}

function array({ words, mayBeEmpty = false }: CallFacts, { type }: Argument): SqlType {
  return { kind: 'ARRAY', element: type, nullable: mayBeEmpty || (type.nullable && words.includes('IGNORE NULLS')) };
}

function percentile(call: CallFacts, _: Argument, { type }: Argument): SqlType {
  if (type.nullable) call.mismatch('write the percentage as a constant from 0 to 1');
  const value = withNullable(DOUBLE);
  return type.kind === 'ARRAY' ? { kind: 'ARRAY', element: value, nullable: true } : value;
}

const OF_ANOTHER_ROW: ResultRule = (_, { type }) => withNullable(type);

function shifted(call: CallFacts, { type }: Argument, _?: Argument, fallback?: Argument): SqlType {
  const other = fallback?.type ?? type;
  if (other.kind === 'NULL') call.tolerate?.('this NULL has no type', 'leave it out, since NULL is the default');
  else if (!isText(type) && !isText(other) && !canCast(other, type) && !commonType([type, other]))
    call.mismatch('give a default of the same type as the value');
  return withNullable(type);
}

/** The functions that read several rows. COUNT(*) has no argument. */
export const AGGREGATES: readonly Signature[] = [
  signature('COUNT', 'value?...', BIGINT, OWN_NULLS),
  signature('SUM', 'number', sum, AGGREGATE),
  signature('AVG, VAR_POP, VAR_SAMP, VARIANCE, STDDEV_POP, STDDEV_SAMP, STDDEV', 'number', average, AGGREGATE),
  signature('MIN, MAX', 'number|text|boolean|datetime', OF_FIRST, AGGREGATE),
  signature('FIRST_VALUE, LAST_VALUE', 'value', firstOrLast, AGGREGATE),
  signature('LISTAGG', 'text text?', listed, { ...AGGREGATE, ifUnknown: STRING }),
  signature('COLLECT', 'value', (_, { type }) => ({ kind: 'MULTISET', element: type, nullable: false }), OWN_NULLS),
  signature('ARRAY_AGG', 'value', array, { ...OWN_NULLS, since: '1.20' }),
  signature('APPROX_COUNT_DISTINCT', 'value...', BIGINT, OWN_NULLS),
  signature('SINGLE_VALUE', 'value', OF_FIRST, AGGREGATE),
  signature('PERCENTILE', 'number|null number|array integer|null?', percentile, { ...AGGREGATE, since: '2.0' }),
  signature('GROUPING, GROUPING_ID', 'any...', BIGINT, { decidesNulls: true }),
  signature('GROUP_ID', '', BIGINT),

  signature('ROW_NUMBER, RANK, DENSE_RANK', '', BIGINT, { kind: 'over', decidesNulls: true }),
  signature('CUME_DIST, PERCENT_RANK', '', DOUBLE, { kind: 'over' }),
  signature('NTILE', 'integer', (call, { type }) => (type.nullable ? call.mismatch('write a constant') : BIGINT), {
    kind: 'over',
    decidesNulls: true,
  }),
  signature('LAG, LEAD', 'value number? any?', shifted, { kind: 'over' }),

  signature('FIRST, LAST, PREV, NEXT', 'value number?', OF_ANOTHER_ROW, { kind: 'pattern' }),
  signature('FINAL, RUNNING', 'value', OF_FIRST, { kind: 'pattern' }),
  signature('CLASSIFIER', '', STRING, { kind: 'pattern' }),
  signature('MATCH_PROCTIME', '', INSTANT, { kind: 'pattern' }),
  signature('MATCH_ROWTIME', 'timestamp?', (_, time?: Argument) => time?.type ?? TIMESTAMP, { kind: 'pattern' }),
];
