import { describeType } from './describe-type.js';
import {
  decimal,
  DOUBLE,
  isBytes,
  isExactNumber,
  isInteger,
  isNumber,
  isText,
  isTimestamp,
  MAX_PRECISION,
  precisionOf,
  scaleOf,
  wholeDigitsOf,
  withNullable,
} from './families.js';
import { misfit } from './misfit.js';
import { partsOfType, withParts, type SqlType } from './sql-type.js';

/** Flink's least restrictive type: the one that UNION ALL or CASE gives. */
export function commonType(types: readonly SqlType[]): SqlType | undefined {
  let common: SqlType | undefined;
  for (const type of types) {
    if (type.kind === 'NULL') continue;
    common = common ? commonOfTwo(common, type) : type;
    if (!common) return undefined;
  }
  const nullable = types.some((type) => type.nullable);
  return common && withNullable(common, nullable);
}

/** What COALESCE and Flink's other newer functions give. DOUBLE wins over FLOAT here, and TIMESTAMP_LTZ over TIMESTAMP. */
export function mergedType(types: readonly SqlType[]): SqlType | undefined {
  const has = (kind: SqlType['kind']): boolean => types.some((type) => type.kind === kind);
  const common = commonType(types);
  if (common?.kind === 'FLOAT' && has('DOUBLE')) return { ...common, kind: 'DOUBLE' };
  return common?.kind === 'TIMESTAMP' && has('TIMESTAMP_LTZ') ? { ...common, kind: 'TIMESTAMP_LTZ' } : common;
}

/** `what` names the values in the message. */
export function requireCommonType(types: readonly SqlType[], what: string, unite = commonType): SqlType {
  const common = unite(types);
  if (common) return common;
  const names = [...new Set(types.map(describeType))].join(', ');
  return misfit(`${what} have no common type: ${names}`, 'CAST them to one type');
}

function commonOfTwo(a: SqlType, b: SqlType): SqlType | undefined {
  if (isNumber(a) && isNumber(b)) return commonNumber(a, b);
  if ((isText(a) && isText(b)) || (isBytes(a) && isBytes(b))) {
    if (describeType(a) === describeType(b)) return a;
    return { kind: isText(a) ? 'VARCHAR' : 'VARBINARY', length: Math.max(a.length, b.length), nullable: false };
  }
  if (isTimestamp(a) && isTimestamp(b) && a.kind !== b.kind) {
    return { kind: 'TIMESTAMP', precision: Math.max(a.precision, b.precision), nullable: false };
  }
  if (a.kind !== b.kind) return undefined;
  if ('precision' in a) return precisionOf(a) >= precisionOf(b) ? a : b;

  const others = partsOfType(b);
  if (others.length !== partsOfType(a).length) return undefined;
  const parts = partsOfType(a).map((part, index) => commonType([part, others[index] ?? part]));
  return parts.includes(undefined) ? undefined : withParts(a, (part, index) => parts[index] ?? part);
}

function commonNumber(a: SqlType, b: SqlType): SqlType {
  if (isInteger(a) && isInteger(b)) return precisionOf(a) >= precisionOf(b) ? a : b;
  if (isExactNumber(a) && isExactNumber(b)) {
    const whole = Math.max(wholeDigitsOf(a), wholeDigitsOf(b));
    const scale = Math.min(Math.max(scaleOf(a), scaleOf(b)), MAX_PRECISION - whole);
    return decimal(whole + scale, scale);
  }
  if (a.kind === 'DECIMAL' || b.kind === 'DECIMAL') return DOUBLE;
  // Flink's planner takes FLOAT for as wide as DOUBLE, so the first of them wins.
  return isInteger(a) ? b : a;
}
