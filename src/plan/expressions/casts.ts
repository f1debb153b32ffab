import { commonType } from '../../analysis/types/common-type.js';
import { describeType } from '../../analysis/types/describe-type.js';
import {
  INTEGER_BITS,
  isApproximate,
  isBytes,
  isExactNumber,
  isInteger,
  isInterval,
  isNumber,
  isText,
  isTimePoint,
  isTimestamp,
  scaleOf,
  ticksOf,
  wholeDigitsOf,
  withNullable,
} from '../../analysis/types/families.js';
import { partsOfType, withParts, type SqlType } from '../../analysis/types/sql-type.js';
import { timestampLiteral } from './literals.js';
import { unsupported, wrongType } from './misfit.js';
import { literalOf, type LiteralScalar, type Scalar } from './scalar.js';

/** The result is nullable only if the operand is, or if a DECIMAL may overflow. */
export function castTo(scalar: Scalar, type: SqlType, timeZone: string): Scalar {
  if (scalar.kind === 'literal' && scalar.value === null && scalar.type.kind === 'NULL') return literalOf(null, type);
  const target = resultOfCast(scalar.type, type);
  if (describeType(scalar.type) === describeType(target) && hasSameNulls(scalar.type, target)) return scalar;
  if (scalar.kind === 'literal' && isText(scalar.type) && target.kind === 'TIMESTAMP_LTZ') {
    const wall = foldCast(scalar, { ...target, kind: 'TIMESTAMP' });
    if (wall) return castTo(wall, target, timeZone);
  }
  const folded = scalar.kind === 'literal' ? foldCast(scalar, target) : undefined;
  return folded ?? { kind: 'cast', args: [scalar], orNull: false, timeZone, type: target };
}

export function tryCastTo(scalar: Scalar, type: SqlType, timeZone: string): Scalar {
  if (scalar.type.kind === 'NULL') return literalOf(null, type);
  const target = withNullable(resultOfCast(scalar.type, type), true);
  return { kind: 'cast', args: [scalar], orNull: true, timeZone, type: target };
}

/** The type that all of these can have. `what` names them in the refusal. */
export function requireCommonType(scalars: readonly Scalar[], what: string, unite = commonType): SqlType {
  const types = scalars.map((scalar) => scalar.type);
  const names = [...new Set(types.map(describeType))].join(', ');
  return unite(types) ?? wrongType(`${what} have no common type: ${names}`, 'CAST them to one type');
}

function hasSameNulls(a: SqlType, b: SqlType): boolean {
  const others = partsOfType(b);
  return a.nullable === b.nullable && partsOfType(a).every((part, index) => hasSameNulls(part, others[index] ?? part));
}

function resultOfCast(from: SqlType, to: SqlType): SqlType {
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
  const cast = `${describeType(from)} to ${describeType(to)}`;
  if (isNumber(from) && isTimestamp(to)) wrongType(`Flink does not cast ${cast}`, 'use TO_TIMESTAMP_LTZ(value, 3)');
  if (isTimestamp(from) && isNumber(to)) {
    wrongType(`Flink does not cast ${cast}`, 'use UNIX_TIMESTAMP(CAST(value AS STRING))');
  }
  if (isText(to) || isInterval(from) || isInterval(to)) unsupported(`A cast from ${cast} is not supported`);
  wrongType(`Flink does not cast ${cast}`);
}

function canCast(from: SqlType, to: SqlType): boolean {
  if (from.kind === to.kind) return partsOfType(from).length === partsOfType(to).length;
  if (isText(to)) return !isInterval(from) && partsOfType(from).every((part) => canCast(part, to));
  if (isText(from)) return isNumber(to) || isTimePoint(to) || isBytes(to) || to.kind === 'BOOLEAN';
  if (isNumber(to)) return isNumber(from) || from.kind === 'BOOLEAN';
  if (to.kind === 'BOOLEAN') return isNumber(from);
  if (isBytes(from)) return isBytes(to);
  return isTimePoint(from) && isTimePoint(to) && (isTimestamp(from) || isTimestamp(to));
}

/** Only casts that lose nothing are folded. The rest have one implementation, in the runtime. */
function foldCast({ value, type: from }: LiteralScalar, to: SqlType): Scalar | undefined {
  if (value === null) return literalOf(null, to);
  if (typeof value === 'string') return foldText(value, to);
  if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  if (from.kind === 'TIMESTAMP' && to.kind === 'TIMESTAMP' && from.precision <= to.precision) {
    return literalOf(BigInt(value) * BigInt(ticksOf(to) / ticksOf(from)), to);
  }
  if (!isExactNumber(from)) return undefined;
  if (isApproximate(to) && typeof value === 'number' && scaleOf(from) <= 18) {
    const double = value / 10 ** scaleOf(from);
    return literalOf(to.kind === 'FLOAT' ? Math.fround(double) : double, to);
  }
  if (!isExactNumber(to) || scaleOf(to) < scaleOf(from)) return undefined;
  const scaled = BigInt(value) * 10n ** BigInt(scaleOf(to) - scaleOf(from));
  const fits = isInteger(to)
    ? BigInt.asIntN(INTEGER_BITS[to.kind], scaled) === scaled
    : String(scaled).replace('-', '').length <= wholeDigitsOf(to) + scaleOf(to);
  return fits ? literalOf(scaled, to) : undefined;
}

/** Spares a filter such as `ts > '2024-01-01'` from reading its text for every row. */
function foldText(text: string, to: SqlType): Scalar | undefined {
  if (to.kind === 'VARCHAR') return text.length <= to.length ? literalOf(text, to) : undefined;
  const time = /^[1-9]\S*( \S+)?$/.test(text) ? timestampLiteral(text) : undefined;
  if (time && to.kind === 'DATE' && !text.includes(' ')) return literalOf(Number(time.value) / 86_400_000, to);
  return time && foldCast(time, to);
}
