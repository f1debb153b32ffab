import { isInterval, isTimestamp, isWide, ticksOf } from '../../../analysis/types/families.js';
import { literalOf, numberOfLiteral, type Scalar } from '../scalar.js';
import type { CodeSite, Lowering } from './entry.js';

/** Puts the date, the time or the interval first. */
export function lowerTimeArithmetic(call: Lowering, a: Scalar, b: Scalar): Scalar {
  if (a.type.kind !== call.type.kind) return lowerTimeArithmetic(call, b, a);
  if (a.type.kind === 'TIME' && b.type.kind === 'MONTH_INTERVAL') call.refuse();
  const product = call.name === '*' ? (numberOfLiteral(a) ?? NaN) * (numberOfLiteral(b) ?? NaN) : NaN;
  return Number.isSafeInteger(product) ? literalOf(product + 0, call.type) : call.returns([a, b]);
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
