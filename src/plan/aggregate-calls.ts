import { isBefore } from '../analysis/flink-versions.js';
import { resultOf } from '../analysis/signatures/index.js';
import { textIn } from '../analysis/signatures/signature.js';
import { readArguments } from '../analysis/signatures/syntax.js';
import { describeType } from '../analysis/types/describe-type.js';
import { BIGINT, DOUBLE, INT, isComposite, withNullable } from '../analysis/types/families.js';
import type { SqlType } from '../analysis/types/sql-type.js';
import type { Call } from '../syntax/tree/index.js';
import { unsupported } from './context.js';
import { signatureVersion } from './expressions/calls.js';
import { callOf, castTo, literalOf, type Scalar } from './expressions/index.js';
import type { Accumulation } from './nodes.js';
import type { RowLayout } from './row-layout.js';

/** Adds an accumulator to the aggregate, and gives its result. */
export type Accumulate = (accumulation: Accumulation) => Scalar;

/** Lowers what an aggregate reads of each row. */
export type Arguments = Pick<RowLayout, 'value' | 'condition' | 'planning'>;

const NOT_RUN = { fix: 'declare it with CREATE FUNCTION, and supply it yourself' };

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
  readonly args: readonly Scalar[];
  private readonly words: readonly string[];
  private readonly filter: Scalar | undefined;

  constructor(
    readonly call: Call,
    readonly layout: Arguments,
    private readonly accumulate: Accumulate,
    private readonly mayHaveNoRows: boolean,
    readonly isExpanded: boolean,
  ) {
    if (call.orderBy) unsupported(call, `${call.key} cannot sort its rows`);
    const { args, words } = readArguments(call, layout);
    if (args.length > (call.key === 'LISTAGG' ? 2 : 1)) unsupported(call, `${call.key} is run with one argument only`);
    this.args = args;
    this.words = words;
    this.value = args[0] ?? literalOf(1, BIGINT);
    this.filter = call.filter && layout.condition(call.filter);
    if (call.distinct) this.requirePlain('DISTINCT');
  }

  /** What this or another aggregate gives, by its signature. A group of GROUP BY has a row, so only a FILTER can leave it none. */
  typeOf(name = this.call.key, args = this.args): SqlType {
    const flink = signatureVersion(this.layout.planning.flink);
    const site = { name, flink, words: this.words, mayBeEmpty: this.filter !== undefined || this.mayHaveNoRows };
    return resultOf(site, args) ?? unsupported(this.call.name, `the aggregate ${name} is not run`, NOT_RUN);
  }

  requirePlain(what = this.call.key): void {
    const { type } = this.value;
    if (isComposite(type)) unsupported(this.call, `${what} of a ${describeType(type)} is not run`);
  }

  fold(kind: Accumulation['kind'], type: SqlType, more: Partial<Accumulation> = {}): Scalar {
    // Which rows are repeats makes no difference to an extreme.
    const distinct = this.call.distinct && kind !== 'min' && kind !== 'max';
    return this.accumulate({ kind, args: [this.value], distinct, filter: this.filter, type, ...more });
  }

  count(): Scalar {
    return this.fold(
      'count',
      this.typeOf('COUNT', []),
      this.value.type.nullable || this.call.distinct ? {} : { args: [] },
    );
  }

  sum(value = this.value, more: Partial<Accumulation> = {}): Scalar {
    return this.fold('sum', this.typeOf('SUM', [value]), { args: [value], ...more });
  }

  apply(operator: string, ...args: Scalar[]): Scalar {
    return callOf(operator, args, this.layout.planning.timeZone);
  }

  cast(value: Scalar, type: SqlType): Scalar {
    return castTo(value, withNullable(type, value.type.nullable), this.layout.planning.timeZone);
  }
}

/**
 * The value of a built-in aggregate, as an expression over the accumulators that it adds. With OVER and in a pattern it
 * `isExpanded`: Flink writes a mean or a variance out as plain sums, in the column's own type.
 */
export function planAggregateCall(
  call: Call,
  layout: Arguments,
  accumulate: Accumulate,
  mayHaveNoRows = false,
  isExpanded = false,
): Scalar {
  const aggregate = new AggregateCall(call, layout, accumulate, mayHaveNoRows, isExpanded);
  const { key } = call;
  const type = aggregate.typeOf();
  const variance = Object.hasOwn(VARIANCES, key) ? VARIANCES[key] : undefined;
  if (variance) return planVariance(aggregate, type, variance);
  if (/^(MIN|MAX|FIRST_VALUE|LAST_VALUE|COLLECT)$/.test(key)) aggregate.requirePlain();
  switch (key) {
    case 'COUNT':
      return aggregate.count();
    case 'SUM':
      return aggregate.sum();
    case 'AVG':
      return planAverage(aggregate, type);
    case 'MIN':
      return aggregate.fold('min', type);
    case 'MAX':
      return aggregate.fold('max', type);
    case 'FIRST_VALUE':
      return aggregate.fold('first', type);
    case 'LAST_VALUE':
      return aggregate.fold('last', type);
    case 'LISTAGG':
      return aggregate.fold('listagg', type, { text: textIn(aggregate.args[1]) ?? ',' });
    case 'COLLECT':
      return aggregate.fold('collect', type);
    case 'ARRAY_AGG':
      return aggregate.fold('array', type, { keepsNulls: call.nulls !== 'IGNORE' });
    default:
      return unsupported(call.name, `the aggregate ${key} is not run`, NOT_RUN);
  }
}

/** Flink sums integers as a BIGINT and floats as a DOUBLE, so that the mean of an INT does not wrap as its SUM does. */
function planAverage(aggregate: AggregateCall, type: SqlType): Scalar {
  const { value } = aggregate;
  const isFloat = value.type.kind === 'FLOAT' || value.type.kind === 'DOUBLE';
  const summed =
    value.type.kind === 'DECIMAL' || aggregate.isExpanded ? value : aggregate.cast(value, isFloat ? DOUBLE : BIGINT);
  return aggregate.cast(aggregate.apply('/', aggregate.sum(summed), aggregate.count()), type);
}

function planVariance(
  aggregate: AggregateCall,
  type: SqlType,
  { sample, root }: { sample: boolean; root: boolean },
): Scalar {
  const count = aggregate.count();
  const one = literalOf(1, INT);
  const divisor = sample ? aggregate.apply('NULLIF', aggregate.apply('-', count, one), literalOf(0, BIGINT)) : count;
  const variance = aggregate.apply('/', squaredDistances(aggregate, type, count), divisor);
  const half = literalOf(0.5, DOUBLE);
  return aggregate.cast(root ? aggregate.apply('POWER', variance, half) : variance, type);
}

/** Before 2.3, Flink subtracts two sums in the column's own type, which can wrap or cancel. */
function squaredDistances(aggregate: AggregateCall, type: SqlType, count: Scalar): Scalar {
  const { value, layout, call } = aggregate;
  if (!isBefore(layout.planning.flink, '2.3') && !aggregate.isExpanded)
    return aggregate.fold('squares', withNullable(DOUBLE), { args: [aggregate.cast(value, DOUBLE)] });
  const warnOfFault = (fault: string, fix: string): void =>
    layout.planning.warn({
      span: call,
      message: `this gives Flink ${layout.planning.flink}'s wrong answer: ${call.key} ${fault}`,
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
