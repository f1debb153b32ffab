import { isBefore } from '../analysis/flink-versions.js';
import { isAggregateCall } from '../analysis/functions.js';
import { describeType } from '../analysis/types/describe-type.js';
import { MAX_LENGTH, type SqlType } from '../analysis/types/sql-type.js';
import type { Call } from '../syntax/tree/index.js';
import { findNode } from '../syntax/walk.js';
import { BIGINT, nullable } from './columns.js';
import { invalid, unsupported } from './context.js';
import { callOf, castTo, literalOf, type Scalar } from './expressions/index.js';
import type { Accumulation } from './nodes.js';
import type { Scope } from './scope.js';

/** Adds an accumulator to the aggregate, and gives its result. */
export type Accumulate = (accumulation: Accumulation) => Scalar;

const DOUBLE: SqlType = { kind: 'DOUBLE', nullable: true };
const NUMBERS = ['TINYINT', 'SMALLINT', 'INT', 'BIGINT', 'FLOAT', 'DOUBLE', 'DECIMAL'];
const COMPOSITES = ['ARRAY', 'MAP', 'MULTISET', 'ROW', 'BINARY', 'VARBINARY'];

const VARIANCES: Readonly<Record<string, { readonly sample: boolean; readonly root: boolean }>> = {
  VAR_POP: { sample: false, root: false },
  VAR_SAMP: { sample: true, root: false },
  VARIANCE: { sample: true, root: false },
  STDDEV_POP: { sample: false, root: true },
  STDDEV_SAMP: { sample: true, root: true },
  STDDEV: { sample: true, root: true },
};

/** One call of a built-in aggregate, with what its accumulators share. */
class AggregateCall {
  readonly value: Scalar;
  private readonly filter: Scalar | undefined;

  constructor(
    readonly call: Call,
    readonly scope: Scope,
    private readonly accumulate: Accumulate,
  ) {
    const [argument] = call.args;
    const nested = call.args.map((inner) => findNode(inner, isAggregateCall)).find(Boolean);
    if (nested) invalid(nested, 'an aggregate cannot stand inside another');
    if (call.orderBy) unsupported(call, `${call.key} cannot sort its rows`);
    if (!argument || call.args.length > (call.key === 'LISTAGG' ? 2 : 1))
      invalid(call, `${call.key} takes one argument`);
    const countsRows = argument.kind === 'star' && call.key === 'COUNT' && !call.distinct;
    this.value = countsRows ? literalOf(1, BIGINT) : scope.type(argument);
    this.filter = call.filter && scope.condition(call.filter);
    if (call.distinct) this.requireType((kind) => !COMPOSITES.includes(kind), 'DISTINCT');
  }

  /** A group has a row, so only a NULL or a FILTER can leave an aggregate with none. */
  get mayBeEmpty(): boolean {
    return this.value.type.nullable || this.filter !== undefined;
  }

  requireType(accepts: (kind: SqlType['kind']) => boolean, what = this.call.key): void {
    if (!accepts(this.value.type.kind)) invalid(this.call, `${what} does not take a ${describeType(this.value.type)}`);
  }

  fold(kind: Accumulation['kind'], type: SqlType, more: Partial<Accumulation> = {}): Scalar {
    // Which rows are repeats makes no difference to an extreme.
    const distinct = this.call.distinct && kind !== 'min' && kind !== 'max';
    return this.accumulate({ kind, args: [this.value], distinct, filter: this.filter, type, ...more });
  }

  count(): Scalar {
    return this.fold('count', BIGINT, this.value.type.nullable || this.call.distinct ? {} : { args: [] });
  }

  sum(value = this.value, more: Partial<Accumulation> = {}): Scalar {
    const type: SqlType = value.type.kind === 'DECIMAL' ? { ...value.type, precision: 38 } : value.type;
    // A DECIMAL that overflows is NULL.
    const overflows = value.type.kind === 'DECIMAL' && value.type.precision > 20;
    return this.fold('sum', nullable(type, this.mayBeEmpty || value.type.nullable || overflows), {
      args: [value],
      ...more,
    });
  }

  apply(operator: string, ...args: Scalar[]): Scalar {
    return callOf(operator, args, this.scope.planning.timeZone);
  }

  cast(value: Scalar, type: SqlType): Scalar {
    return castTo(value, nullable(type, value.type.nullable), this.scope.planning.timeZone);
  }
}

/** The value of a built-in aggregate, as an expression over the accumulators that it adds. */
export function planAggregateCall(call: Call, scope: Scope, accumulate: Accumulate): Scalar {
  const aggregate = new AggregateCall(call, scope, accumulate);
  const { key } = call;
  const { type } = aggregate.value;
  const ownType = nullable(type, aggregate.mayBeEmpty);
  const variance = Object.hasOwn(VARIANCES, key) ? VARIANCES[key] : undefined;
  if (variance || key === 'SUM' || key === 'AVG') aggregate.requireType((kind) => NUMBERS.includes(kind));
  if (/^(MIN|MAX|FIRST_VALUE|LAST_VALUE|COLLECT)$/.test(key))
    aggregate.requireType((kind) => !COMPOSITES.includes(kind));
  if (variance) return planVariance(aggregate, variance);
  switch (key) {
    case 'COUNT':
      return aggregate.count();
    case 'SUM':
      return aggregate.sum();
    case 'AVG':
      return planAverage(aggregate);
    case 'MIN':
      return aggregate.fold('min', ownType);
    case 'MAX':
      return aggregate.fold('max', ownType);
    case 'FIRST_VALUE':
      return aggregate.fold('first', ownType);
    case 'LAST_VALUE':
      return aggregate.fold('last', ownType);
    case 'LISTAGG':
      return planListAgg(aggregate);
    case 'COLLECT':
      return aggregate.fold('collect', { kind: 'MULTISET', element: type, nullable: false });
    case 'ARRAY_AGG': {
      const keepsNulls = call.nulls !== 'IGNORE';
      return aggregate.fold(
        'array',
        { kind: 'ARRAY', element: type, nullable: call.filter !== undefined || (type.nullable && !keepsNulls) },
        { keepsNulls },
      );
    }
    default:
      return unsupported(call.name, `the aggregate ${key} is not run`, {
        fix: 'declare it with CREATE FUNCTION, and supply it yourself',
      });
  }
}

function averageType(type: SqlType): SqlType {
  return type.kind === 'DECIMAL' ? { ...type, precision: 38, scale: Math.max(type.scale, 6) } : type;
}

/** Flink sums integers as a BIGINT and floats as a DOUBLE, so that the mean of an INT does not wrap as its SUM does. */
function planAverage(aggregate: AggregateCall): Scalar {
  const { value } = aggregate;
  const isFloat = value.type.kind === 'FLOAT' || value.type.kind === 'DOUBLE';
  const summed = value.type.kind === 'DECIMAL' ? value : aggregate.cast(value, isFloat ? DOUBLE : BIGINT);
  return aggregate.cast(aggregate.apply('/', aggregate.sum(summed), aggregate.count()), averageType(value.type));
}

function planVariance(aggregate: AggregateCall, { sample, root }: { sample: boolean; root: boolean }): Scalar {
  const type = averageType(aggregate.value.type);
  const count = aggregate.count();
  const one = literalOf(1, { kind: 'INT', nullable: false });
  const divisor = sample ? aggregate.apply('NULLIF', aggregate.apply('-', count, one), literalOf(0, BIGINT)) : count;
  const variance = aggregate.apply('/', squaredDistances(aggregate, type, count), divisor);
  const half = literalOf(0.5, { ...DOUBLE, nullable: false });
  return aggregate.cast(root ? aggregate.apply('POWER', variance, half) : variance, type);
}

/** Before 2.3, Flink subtracts two sums in the column's own type, which can wrap or cancel. */
function squaredDistances(aggregate: AggregateCall, type: SqlType, count: Scalar): Scalar {
  const { value, scope, call } = aggregate;
  if (!isBefore(scope.planning.flink, '2.3'))
    return aggregate.fold('squares', DOUBLE, { args: [aggregate.cast(value, DOUBLE)] });
  const warnOfFault = (fault: string, fix: string): void =>
    scope.planning.warn({
      span: call,
      message: `this gives Flink ${scope.planning.flink}'s wrong answer: ${call.key} ${fault}`,
      fix: `${fix}pass --flink 2.3, which computes it rightly`,
    });
  if (call.distinct) warnOfFault('with DISTINCT takes x and -x for one value in its sum of squares', '');
  if (call.filter)
    warnOfFault('ignores FILTER in its sum of squares', `write ${call.key}(CASE WHEN … THEN x END), or `);
  const widened = aggregate.cast(value, type);
  const sum = aggregate.cast(aggregate.sum(), type);
  return aggregate.apply(
    '-',
    aggregate.sum(aggregate.apply('*', widened, widened), { filter: undefined }),
    aggregate.apply('/', aggregate.apply('*', sum, sum), count),
  );
}

function planListAgg(aggregate: AggregateCall): Scalar {
  aggregate.requireType((kind) => kind === 'CHAR' || kind === 'VARCHAR');
  const [, separator] = aggregate.call.args;
  if (separator && (separator.kind !== 'literal' || separator.type !== 'string'))
    invalid(separator, "LISTAGG's separator must be a string literal");
  return aggregate.fold(
    'listagg',
    { kind: 'VARCHAR', length: MAX_LENGTH, nullable: aggregate.mayBeEmpty },
    { text: separator?.value ?? ',' },
  );
}
