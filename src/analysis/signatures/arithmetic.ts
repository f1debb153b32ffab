import { commonType } from '../types/common-type.js';
import {
  decimal,
  DOUBLE,
  isApproximate,
  isInteger,
  isInterval,
  isNumber,
  isTimePoint,
  MAX_PRECISION,
  precisionOf,
  scaleOf,
  wholeDigitsOf,
  withNullable,
} from '../types/families.js';
import type { SqlType, Type } from '../types/sql-type.js';
import { numberIn, OF_FIRST, signature, type Argument, type CallFacts, type Signature } from './signature.js';

function ofNumbers(call: CallFacts, { type: a }: Argument, { type: b }: Argument): SqlType {
  const operator = call.name === 'MOD' ? '%' : call.name;
  const common = commonType([a, b]) ?? call.mismatch();
  if (isApproximate(common)) return operator === '%' ? call.mismatch('CAST both sides to DECIMAL') : common;
  if (operator === '%' && scaleOf(a) + scaleOf(b) === 0) return b;
  if (isInteger(common)) return common;

  const [whole, scale] = idealDecimal(operator, a, b);
  if (whole + scale <= MAX_PRECISION) return decimal(whole + scale, scale);
  // The fraction gives way first, but keeps six digits.
  const kept = Math.max(MAX_PRECISION - whole, Math.min(scale, 6));
  return withNullable(decimal(MAX_PRECISION, kept), whole + kept > MAX_PRECISION);
}

/** The digits before and after the point, with no limit. */
function idealDecimal(operator: string, a: SqlType, b: SqlType): [number, number] {
  if (operator === '*') return [wholeDigitsOf(a) + wholeDigitsOf(b) + 1, scaleOf(a) + scaleOf(b)];
  if (operator === '/') return [wholeDigitsOf(a) + scaleOf(b), Math.max(6, scaleOf(a) + precisionOf(b) + 1)];
  const scale = Math.max(scaleOf(a), scaleOf(b));
  if (operator === '%') return [Math.min(wholeDigitsOf(a), wholeDigitsOf(b)), scale];
  return [Math.max(wholeDigitsOf(a), wholeDigitsOf(b)) + 1, scale];
}

/** One rule for numbers and times, since with an unknown operand the other does not tell which it is. */
function sum(call: CallFacts, first: Argument, second: Argument): SqlType {
  const [a, b] = [first.type, second.type];
  if (isNumber(a) && isNumber(b)) return ofNumbers(call, first, second);
  if (isInterval(b) && (isTimePoint(a) || a.kind === b.kind)) return a;
  if (call.name === '+' && isInterval(a) && isTimePoint(b)) return b;
  if (isTimePoint(a) && isTimePoint(b)) call.mismatch('use TIMESTAMPDIFF(SECOND, earlier, later)');
  return call.mismatch(`write the amount as an interval: INTERVAL '1' DAY`);
}

function product(call: CallFacts, a: Argument, b: Argument): SqlType {
  if (isNumber(a.type) && isNumber(b.type)) return ofNumbers(call, a, b);
  const [interval, factor] = isInterval(a.type) ? [a.type, b.type] : [b.type, a.type];
  return isInteger(factor)
    ? interval
    : call.mismatch('multiply by an integer, and write the interval in a smaller unit');
}

function rounded(_: CallFacts, { type }: Argument, digits?: Argument): Type {
  if (type.kind !== 'DECIMAL') return type;
  const kept = digits ? numberIn(digits) : 0;
  if (kept === undefined) return undefined;
  if (kept >= type.scale) return type;
  const [whole, scale] = [wholeDigitsOf(type), Math.max(0, kept)];
  return withNullable(decimal(Math.min(MAX_PRECISION, 1 + whole + scale), scale), kept < 0 && whole === MAX_PRECISION);
}

function wholeOrTruncated(call: CallFacts, { type }: Argument): SqlType {
  if (isTimePoint(type) !== call.words.length > 0)
    call.mismatch(`write ${call.name}(number) or ${call.name}(time TO unit)`);
  return scaleOf(type) === 0 ? type : decimal(precisionOf(type), 0);
}

export const ARITHMETIC: readonly Signature[] = [
  signature('+, -', 'number|datetime|interval number|datetime|interval', sum),
  signature('*', 'number|interval number|interval', product),
  signature('/, %, MOD', 'number number', ofNumbers),
  signature('UNARY -, UNARY +, ABS', 'number|interval', OF_FIRST),
  signature('SIGN', 'number', (_, { type }) => withNullable(type, type.kind === 'DECIMAL' && !wholeDigitsOf(type))),
  signature('ROUND, TRUNCATE', 'number int?', rounded),
  signature('FLOOR, CEIL, CEILING', 'number|datetime', wholeOrTruncated),
  signature('SQRT, EXP, LN, LOG10, LOG2, DEGREES, RADIANS', 'number', DOUBLE),
  signature('SIN, COS, TAN, COT, ASIN, ACOS, ATAN, SINH, COSH, TANH', 'number', DOUBLE),
  signature('POWER, ATAN2', 'number number', DOUBLE),
  signature('LOG', 'number number?', DOUBLE),
  signature('PI, E', '', DOUBLE),
];
