import {
  isApproximate,
  isInteger,
  isWide,
  precisionOf,
  SAFE_DIGITS,
  scaleOf,
} from '../../../analysis/types/families.js';
import type { SqlType } from '../../../analysis/types/sql-type.js';
import type { Code, CodeSite } from './entry.js';

const VERBS: Readonly<Record<string, string>> = { '+': 'add', '-': 'subtract', '*': 'multiply' };

function operatorOf(name: string): string {
  return name === 'MOD' ? '%' : name;
}

/** Brings a `number` into the range of a type as Java's cast from `int` does, or rounds it to a FLOAT. */
export function wrapped(code: string, type: SqlType): string {
  if (type.kind === 'TINYINT') return `(${code} << 24) >> 24`;
  if (type.kind === 'SMALLINT') return `(${code} << 16) >> 16`;
  if (type.kind === 'INT') return `${code} | 0`;
  return type.kind === 'FLOAT' ? `Math.fround(${code})` : code;
}

export function numberArithmeticCode(site: CodeSite, a: string, b: string): Code {
  const { type, args } = site.call;
  const operator = operatorOf(site.call.name);
  if (isApproximate(type)) return wrapped(`(${a} ${operator} ${b})`, type);
  const types = args.map((arg) => arg.type);
  if (types.some((operand) => operand.kind === 'DECIMAL')) return decimalCode(site, operator, a, b);
  if (types.some(isWide)) {
    if (operator === '/') return site.run('wrapBigint', site.run('divideExact', a, b));
    if (operator !== '%') return site.run(`${VERBS[operator]}Bigint`, a, b);
    return isWide(type) ? site.run('remainderExact', a, b) : `Number(${site.run('remainderExact', a, b)})`;
  }
  if (operator === '*') return type.kind === 'INT' ? `Math.imul(${a}, ${b})` : wrapped(`(${a} * ${b})`, type);
  const checked = (operator === '/' || operator === '%') && !/^\(?-?[1-9]\d*\)?$/.test(b);
  return wrapped(`(${a} ${operator} ${checked ? site.run('nonZeroDivisor', b) : b})`, type);
}

/** An exact integer in code. `wide` is whether TypeScript takes it for `number | bigint`. */
interface Operand {
  readonly code: string;
  readonly digits: number;
  readonly wide: boolean;
}

/** A literal has fewer digits than its type allows, which often keeps the arithmetic in plain numbers. */
function operandAt(site: CodeSite, index: number, code: string, scale?: number): Operand {
  const type = site.typeAt(index);
  const shift = scale === undefined ? 0 : scale - scaleOf(type);
  const literal = /^\(?(-?\d+)n?\)?$/.exec(code)?.[1];
  if (literal !== undefined) {
    const value = BigInt(literal) * 10n ** BigInt(shift);
    const wide = !Number.isSafeInteger(Number(value));
    return { code: `(${value}${wide ? 'n' : ''})`, digits: String(value).replace('-', '').length, wide };
  }
  const digits = precisionOf(type) + shift;
  if (shift === 0) return { code, digits, wide: isWide(type) };
  if (digits <= SAFE_DIGITS) return { code: `(${code} * ${10 ** shift})`, digits, wide: false };
  return { code: site.run('shiftDecimal', code, shift), digits, wide: true };
}

function decimalCode(site: CodeSite, operator: string, left: string, right: string): Code {
  const { type } = site.call;
  const [leftScale, rightScale] = [scaleOf(site.typeAt(0)), scaleOf(site.typeAt(1))];
  if (operator === '/') {
    const shift = scaleOf(type) + rightScale - leftScale;
    return site.fitDecimal(
      site.run('divideDecimal', left, right, shift),
      precisionOf(site.typeAt(0)) + shift,
      true,
      type,
    );
  }
  const aligned = operator === '*' ? undefined : Math.max(leftScale, rightScale);
  const a = operandAt(site, 0, left, aligned);
  const b = operandAt(site, 1, right, aligned);
  let digits = operator === '*' ? a.digits + b.digits : Math.max(a.digits, b.digits) + 1;
  if (operator === '%') digits = Math.min(a.digits, b.digits);

  const inline = operator !== '%' && digits <= SAFE_DIGITS && !a.wide && !b.wide;
  let code = inline
    ? // Adding 0 turns a product's -0 into 0.
      `(${a.code} ${operator} ${b.code}${operator === '*' && !/^\([1-9]\d*\)$/.test(b.code) ? ' + 0' : ''})`
    : site.run(`${VERBS[operator] ?? 'remainder'}Exact`, a.code, b.code);
  const dropped = (aligned ?? leftScale + rightScale) - scaleOf(type);
  if (dropped > 0) code = site.run('shiftDecimal', code, -dropped);
  if (isInteger(type)) return isWide(type) ? code : `Number(${code})`;
  return site.fitDecimal(code, digits - dropped, !inline || dropped > 0, type);
}
