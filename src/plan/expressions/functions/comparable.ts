import { commonType, mergedType } from '../../../analysis/types/common-type.js';
import {
  BOOLEAN,
  decimal,
  isApproximate,
  isExactNumber,
  isInteger,
  isNumber,
  isText,
  isTimePoint,
  isTimestamp,
  precisionOf,
  scaleOf,
  wholeDigitsOf,
} from '../../../analysis/types/families.js';
import type { SqlType } from '../../../analysis/types/sql-type.js';
import { unsupported } from '../placing.js';
import { literalOf, type Scalar } from '../scalar.js';
import type { Lowering } from './entry.js';

/** Brings operands to one held form, and loses no digit of any. */
export function comparable(call: Lowering, args: readonly Scalar[]): Scalar[] {
  const types = args.map((arg) => arg.type).filter((type) => type.kind !== 'NULL');
  if (types.every(isText) || types.every(isInteger)) return [...args];
  if (types.every(isExactNumber)) {
    const scale = types.reduce((most, type) => Math.max(most, scaleOf(type)), 0);
    const rescaled = (type: SqlType): SqlType => decimal(wholeDigitsOf(type) + scale, scale);
    return args.map((arg) => (scaleOf(arg.type) === scale ? arg : call.cast(arg, rescaled(arg.type))));
  }
  const others = types.filter((type) => !isText(type));
  if (others.length < types.length) checkTextBeside(call, others);
  const common = mergedType(others) ?? call.refuse('CAST one side');
  // Of a TIMESTAMP and a TIMESTAMP_LTZ, the finer one's type wins, or else the second's.
  const finest = others.reduce((best, type) => (precisionOf(type) >= precisionOf(best) ? type : best));
  return args.map((arg) => call.cast(arg, isTimestamp(common) ? finest : common));
}

/** Text is read as the other side's type. */
function checkTextBeside(call: Lowering, others: readonly SqlType[]): void {
  if (others.some((type) => type.kind === 'BOOLEAN')) {
    unsupported(
      "Flink compares a BOOLEAN with text as 'TRUE' or 'FALSE'",
      'compare with TRUE or FALSE, without quotes',
    );
  }
  if (!others.every((type) => isTimePoint(type) || isNumber(type))) call.refuse('CAST one side');
}

/** Unlike `<`, `=` casts both sides to their common type, even where that rounds one of them. */
function equatable(call: Lowering, a: Scalar, b: Scalar): Scalar[] {
  const common = commonType([a.type, b.type]);
  if (!common) return [a, b];
  const rounds =
    common.kind === 'DECIMAL' &&
    scaleOf(a.type) !== scaleOf(b.type) &&
    common.scale < Math.max(scaleOf(a.type), scaleOf(b.type));
  return rounds || isApproximate(common) || isTimestamp(common) ? [call.cast(a, common), call.cast(b, common)] : [a, b];
}

function fieldsWritten(row: Scalar): readonly Scalar[] {
  return row.kind === 'call' && row.name === 'ROW' ? row.args : [];
}

export function lowerEquality(call: Lowering, a: Scalar, b: Scalar): Scalar {
  const [left, right] = [fieldsWritten(a), fieldsWritten(b)];
  if (left.length === 0 || left.length !== right.length) return lowerComparison(call, ...equatable(call, a, b));
  // Two written rows are compared field by field, so that a NULL makes the answer unknown.
  const pairs = left.map((field, index) => call.apply(call.name, field, right[index] ?? field));
  return call.apply(call.name === '=' ? 'AND' : 'OR', ...pairs);
}

export function lowerComparison(call: Lowering, ...args: Scalar[]): Scalar {
  if (args.some((arg) => arg.type.kind === 'NULL')) return literalOf(null, BOOLEAN);
  // Flink compares a DECIMAL with a DOUBLE by Double.compare, where NaN is highest and -0 is below 0.
  const total = args.some((arg) => arg.type.kind === 'DECIMAL') && args.some((arg) => isApproximate(arg.type));
  return call.returns(comparable(call, args), total ? ['TOTAL'] : []);
}

/** Flink casts an item to the type of `x` only where their kinds differ, so 7 is in (7.2). */
export function lowerIn(call: Lowering, x: Scalar, ...given: Scalar[]): Scalar {
  if (x.type.kind === 'NULL') return literalOf(null, BOOLEAN);
  const alike = ({ type }: Scalar): boolean => type.kind === x.type.kind || (isText(type) && isText(x.type));
  const items = given.map((item) => (alike(item) ? item : call.cast(item, x.type)));
  const exact = isExactNumber(x.type);
  const constant = items.length > 3 && items.every((item) => item.kind === 'literal' && item.value !== null);
  if (constant && (exact || isText(x.type))) return call.returns(comparable(call, [x, ...items]));
  const tests = items.map((item) => call.apply('=', ...(exact ? comparable(call, [x, item]) : [x, item])));
  return call.apply('OR', ...tests);
}
