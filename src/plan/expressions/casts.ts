import { resultOfCast } from '../../analysis/types/casts.js';
import { describeType } from '../../analysis/types/describe-type.js';
import {
  INTEGER_BITS,
  isApproximate,
  isExactNumber,
  isInteger,
  isInterval,
  isText,
  scaleOf,
  ticksOf,
  wholeDigitsOf,
  withNullable,
} from '../../analysis/types/families.js';
import { timestampLiteral } from '../../analysis/types/literals.js';
import { partsOfType, type SqlType } from '../../analysis/types/sql-type.js';
import { unsupported } from './placing.js';
import { literalOf, type LiteralScalar, type Scalar } from './scalar.js';

/** The result is nullable only if the operand is, or if a DECIMAL may overflow. */
export function castTo(scalar: Scalar, type: SqlType, timeZone: string): Scalar {
  if (scalar.kind === 'literal' && scalar.value === null && scalar.type.kind === 'NULL') return literalOf(null, type);
  const target = runnableCast(scalar.type, type);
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
  const target = withNullable(runnableCast(scalar.type, type), true);
  return { kind: 'cast', args: [scalar], orNull: true, timeZone, type: target };
}

function hasSameNulls(a: SqlType, b: SqlType): boolean {
  const others = partsOfType(b);
  return a.nullable === b.nullable && partsOfType(a).every((part, index) => hasSameNulls(part, others[index] ?? part));
}

function runnableCast(from: SqlType, to: SqlType): SqlType {
  const result = resultOfCast(from, to);
  if (convertsInterval(from, to))
    unsupported(`A cast from ${describeType(from)} to ${describeType(to)} is not supported`);
  return result;
}

function convertsInterval(from: SqlType, to: SqlType): boolean {
  if (from.kind !== to.kind && from.kind !== 'NULL' && (isInterval(from) || isInterval(to))) return true;
  return partsOfType(from).some((part, index) => convertsInterval(part, partsOfType(to)[index] ?? to));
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
  return time && foldCast(literalOf(time.value, time.type), to);
}
