import { describeType } from './describe-type.js';
import {
  isApproximate,
  isBytes,
  isExactNumber,
  isInteger,
  isInterval,
  isNumber,
  isText,
  isTimePoint,
  isTimestamp,
  precisionOf,
  scaleOf,
  wholeDigitsOf,
  withNullable,
} from './families.js';
import { misfit } from './misfit.js';
import { partsOfType, withParts, type SqlType } from './sql-type.js';

/** The result is nullable only if the operand is, or if a DECIMAL may overflow. */
export function resultOfCast(from: SqlType, to: SqlType): SqlType {
  checkCast(from, to);
  const sources = partsOfType(from);
  const type = withParts(to, (part, index) => {
    const result = resultOfCast(sources[index] ?? part, part);
    return withNullable(result, result.nullable || part.nullable);
  });
  return withNullable(type, from.nullable || mayOverflow(from, to));
}

/** Whether the cast may make NULL of a value. Rounding can carry into one more digit. */
export function mayOverflow(from: SqlType, to: SqlType): boolean {
  if (to.kind !== 'DECIMAL') return false;
  if (from.kind === 'BOOLEAN') return wholeDigitsOf(to) === 0;
  // Text that does not fit fails the row instead.
  if (!isExactNumber(from)) return isApproximate(from);
  return wholeDigitsOf(from) + (scaleOf(from) > to.scale ? 1 : 0) > wholeDigitsOf(to);
}

function checkCast(from: SqlType, to: SqlType): void {
  if (from.kind === 'NULL' || canCast(from, to)) return;
  let fix: string | undefined;
  if (isNumber(from) && isTimestamp(to)) fix = 'use TO_TIMESTAMP_LTZ(value, 3)';
  if (isTimestamp(from) && isNumber(to)) fix = 'use UNIX_TIMESTAMP(CAST(value AS STRING))';
  misfit(`Flink does not cast ${describeType(from)} to ${describeType(to)}`, fix);
}

export function canCast(from: SqlType, to: SqlType): boolean {
  if (from.kind === to.kind) return partsOfType(from).length === partsOfType(to).length;
  if (isText(to)) return true;
  if (isText(from)) return isNumber(to) || isTimePoint(to) || isBytes(to) || to.kind === 'BOOLEAN';
  if (isInterval(from) || isInterval(to)) return isExactNumber(from) || isExactNumber(to);
  if (isNumber(to)) return isNumber(from) || from.kind === 'BOOLEAN';
  if (to.kind === 'BOOLEAN') return isNumber(from);
  if (isBytes(from)) return isBytes(to);
  return isTimePoint(from) && isTimePoint(to) && (isTimestamp(from) || isTimestamp(to));
}

/** Whether an INSERT may write one type to a column of the other. Lengths and precisions play no part. */
export function castsImplicitly(from: SqlType, to: SqlType): boolean {
  if (from.kind === 'NULL') return true;
  if (from.kind === to.kind) {
    const [sources, targets] = [partsOfType(from), partsOfType(to)];
    return (
      sources.length === targets.length && sources.every((part, index) => castsImplicitly(part, targets[index] ?? part))
    );
  }
  if (isInterval(from)) return isExactNumber(to);
  if (isInteger(to)) return isInteger(from) && precisionOf(from) < precisionOf(to);
  if (isNumber(to)) return isNumber(from) && !(from.kind === 'DOUBLE' && to.kind === 'FLOAT');
  if (to.kind === 'VARCHAR' || to.kind === 'VARBINARY') return from.kind === to.kind.slice('VAR'.length);
  return isTimestamp(to) ? isTimestamp(from) : from.kind === 'TIMESTAMP' && isTimePoint(to);
}
