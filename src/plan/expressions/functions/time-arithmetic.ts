import {
  isInteger,
  isInterval,
  isNumber,
  isTimePoint,
  isTimestamp,
  isWide,
  ticksOf,
} from '../../../analysis/types/families.js';
import { unsupported } from '../misfit.js';
import { literalOf, numberOfLiteral, type Scalar } from '../scalar.js';
import type { CodeSite, Typing } from './entry.js';

/** Puts the date, the time or the interval first. */
export function typeTimeArithmetic(call: Typing, a: Scalar, b: Scalar): Scalar {
  const additive = call.name === '+' || call.name === '-';
  if (call.name === '+' && isInterval(a.type) && isTimePoint(b.type)) return typeTimeArithmetic(call, b, a);
  if (call.name === '*' && isNumber(a.type) && isInterval(b.type)) return typeTimeArithmetic(call, b, a);
  if (additive && isTimePoint(a.type) && isInterval(b.type)) {
    if (a.type.kind === 'TIME' && b.type.kind === 'MONTH_INTERVAL') call.mismatch();
    return call.returns(a.type, [a, b]);
  }
  if (additive && isInterval(a.type) && a.type.kind === b.type.kind) return call.returns(a.type, [a, b]);
  if (call.name === '*' && isInterval(a.type) && isInteger(b.type)) {
    const product = (numberOfLiteral(a) ?? NaN) * (numberOfLiteral(b) ?? NaN);
    return Number.isSafeInteger(product) ? literalOf(product + 0, a.type) : call.returns(a.type, [a, b]);
  }
  if (!additive && isInterval(a.type) && isNumber(b.type)) {
    unsupported('An interval can only be multiplied by an integer', 'write the interval in a smaller unit');
  }
  const difference = call.name === '-' && isTimePoint(a.type) && isTimePoint(b.type);
  return call.mismatch(difference ? 'use TIMESTAMPDIFF(SECOND, earlier, later)' : undefined);
}

export function timeArithmeticCode(site: CodeSite, a: string, b: string): string {
  const { name, type } = site.call;
  if (name === '*') return `${a} * ${isWide(site.typeAt(1)) ? `Number(${b})` : b} + 0`;
  if (isInterval(type)) return `${a} ${name} ${b}`;
  if (site.typeAt(1).kind === 'MONTH_INTERVAL') {
    const months = name === '-' ? `-${b}` : b;
    if (!isTimestamp(type)) return site.run('addMonthsToDate', a, months);
    if (!isWide(type)) return site.run('addMonthsToMillis', a, months);
    const [first, again] = site.reuse(a, type);
    const millis = site.run('addMonthsToMillis', site.run('millisOfTimestamp', again, type.precision), months);
    return site.run('withTimestampMillis', first, type.precision, millis);
  }
  if (type.kind === 'DATE') return `${a} ${name} Math.trunc(${b} / 86_400_000)`;
  if (type.kind === 'TIME') return site.run('timeOfMillis', `${a} ${name} ${b}`);
  if (!isWide(type)) return `${a} ${name} ${b}`;
  return site.run(name === '+' ? 'addExact' : 'subtractExact', a, site.run('multiplyExact', b, ticksOf(type)));
}
