import { DOUBLE, isApproximate, isInteger, isWide, precisionOf, scaleOf } from '../../../analysis/types/families.js';
import { literalOf, numberOfLiteral, type Scalar } from '../scalar.js';
import { constantNumber } from './constant-arguments.js';
import type { Code, CodeSite, Lowering, SqlFunction } from './entry.js';
import { wrapped } from './number-arithmetic.js';
import { lowerTimeRounding, timeRoundingCode } from './time-rounding.js';

function onDoubles(call: Lowering, ...args: Scalar[]): Scalar {
  return call.returns(args.map((arg) => call.cast(arg, DOUBLE)));
}

function lowerRound(call: Lowering, value: Scalar, digits?: Scalar): Scalar {
  if (value.type.kind !== 'DECIMAL') return call.returns();
  const kept = digits ? constantNumber(digits, `The digits that ${call.name} keeps of a DECIMAL`) : 0;
  return kept >= value.type.scale ? value : call.returns();
}

function roundCode(site: CodeSite, value: string, digits = '0'): Code {
  const { type, name, args } = site.call;
  const truncate = name === 'TRUNCATE';
  if (isApproximate(type)) return wrapped(site.run(truncate ? 'truncateDouble' : 'roundDouble', value, digits), type);
  if (isInteger(type)) {
    const rounded = site.run('roundDigits', value, `-${digits}`, truncate);
    if (isWide(type)) return site.run('wrapBigint', rounded);
    return wrapped(site.run('wrapInt', rounded), type);
  }
  const from = site.typeAt(0);
  const dropped = scaleOf(from) - scaleOf(type);
  const kept = numberOfLiteral(args[1]) ?? 0;
  const zeroed = truncate || kept < 0 ? site.run('roundDigits', value, scaleOf(from) - kept, truncate) : value;
  return site.fitDecimal(site.run('shiftDecimal', zeroed, -dropped), precisionOf(from) - dropped + 1, true, type);
}

const UNARY: Readonly<Record<string, (x: string) => string>> = {
  LN: (x) => `Math.log(${x})`,
  LOG2: (x) => `Math.log(${x}) / Math.LN2`,
  COT: (x) => `1 / Math.tan(${x})`,
  DEGREES: (x) => `${x} * (180 / Math.PI)`,
  RADIANS: (x) => `${x} * (Math.PI / 180)`,
};

function unaryCode(site: CodeSite, x: string): string {
  return UNARY[site.call.name]?.(x) ?? `Math.${site.call.name.toLowerCase()}(${x})`;
}

export const MATH: readonly SqlFunction[] = [
  {
    names: ['ABS'],
    usage: 'ABS(x)',
    doc: 'The lowest integer of a type stays negative.',
    examples: ['ABS(i)', 'ABS(ti)', 'ABS(l)', 'ABS(p)', 'ABS(w)', 'ABS(d)'],
    takes: 'number',
    code(site, x) {
      const { type } = site.call;
      if (!isWide(type)) return wrapped(`Math.abs(${x})`, type);
      return isInteger(type) ? site.run('wrapBigint', site.run('absExact', x)) : site.run('absExact', x);
    },
  },
  {
    names: ['SIGN'],
    usage: 'SIGN(x)',
    doc: '-1, 0 or 1, in the type of `x`.',
    examples: ['SIGN(i)', 'SIGN(l)', 'SIGN(p)', 'SIGN(x)', 'SIGN(d)'],
    takes: 'number',
    code(site, x) {
      const { type } = site.call;
      const sign = `Math.sign(${isWide(type) ? `Number(${x})` : x})`;
      if (type.kind !== 'DECIMAL') return sign;
      return site.fitDecimal(site.run('shiftDecimal', sign, type.scale), type.scale + 1, true, type);
    },
  },
  {
    names: ['ROUND', 'TRUNCATE'],
    usage: 'ROUND(x[, digits]), TRUNCATE(x[, digits])',
    doc: 'A half away from zero, or toward zero. For a DECIMAL, `digits` must be a literal. NaN fails the row.',
    examples: [
      'ROUND(p)',
      'ROUND(q, 2)',
      'ROUND(w, -1)',
      'ROUND(x, 4)',
      'ROUND(i, -1)',
      'ROUND(l, -2)',
      'ROUND(e, 2)',
      'ROUND(e, -1)',
      'ROUND(CAST(e AS FLOAT), 1)',
      'TRUNCATE(q, 1)',
      'TRUNCATE(i, -1)',
      'TRUNCATE(e, 2)',
    ],
    takes: 'number int?',
    lower: lowerRound,
    code: roundCode,
  },
  {
    names: ['FLOOR', 'CEIL', 'CEILING'],
    usage: 'FLOOR(x), CEIL(x), FLOOR(time TO unit), CEIL(time TO unit)',
    doc: 'Down or up, to a whole number or to a unit from YEAR to MILLISECOND. Weeks start on Sunday.',
    examples: [
      'FLOOR(p)',
      'CEIL(x)',
      'CEILING(d)',
      'FLOOR(l)',
      ...['YEAR', 'QUARTER', 'MONTH', 'WEEK', 'DAY', 'HOUR', 'MINUTE', 'SECOND'].flatMap((unit) => [
        `FLOOR(ts TO ${unit})`,
        `CEIL(ts6 TO ${unit})`,
      ]),
      'FLOOR(ltz TO DAY)',
      'CEIL(ltz TO HOUR)',
      'FLOOR(ltz TO MONTH)',
      'FLOOR(dt TO MONTH)',
      'CEIL(dt TO YEAR)',
      'FLOOR(tm TO HOUR)',
    ],
    takes: 'number|datetime',
    lower(call, x) {
      if (call.words.length > 0) return lowerTimeRounding(call, x);
      return isApproximate(x.type) || scaleOf(x.type) > 0 ? call.returns() : x;
    },
    code(site, x) {
      const { type, name, words } = site.call;
      if (words.length > 0) return timeRoundingCode(site, x);
      if (isApproximate(type)) return `Math.${name === 'FLOOR' ? 'floor' : 'ceil'}(${x})`;
      const unit = site.run('powerOfTen', scaleOf(site.typeAt(0)));
      return site.fitDecimal(site.run(name === 'FLOOR' ? 'divideFloor' : 'divideCeiling', x, unit), 0, true, type);
    },
  },
  {
    names: ['POWER'],
    usage: 'POWER(x, y)',
    doc: 'A DOUBLE.',
    examples: ['POWER(p, 2)', 'POWER(e, 0.5)', 'POWER(2, ti)'],
    takes: 'number number',
    inexact: true,
    lower: onDoubles,
    // The deviations take this root, which Java computes exactly and JavaScript's pow may not.
    code: (site, x, y) => (y === '0.5' ? site.run('squareRootOf', x) : `Math.pow(${x}, ${y})`),
  },
  {
    names: ['SQRT'],
    usage: 'SQRT(x)',
    doc: 'A DOUBLE, and NaN below zero.',
    examples: ['SQRT(i)', 'SQRT(d)'],
    takes: 'number',
    lower: (call, x) => call.apply('POWER', x, literalOf(0.5, DOUBLE)),
  },
  {
    names: ['EXP', 'LN', 'LOG10', 'LOG2'],
    usage: 'EXP(x), LN(x), LOG10(x), LOG2(x)',
    doc: 'DOUBLEs.',
    examples: ['EXP(q)', 'LN(p)', 'LOG10(l)', 'LOG2(d)'],
    takes: 'number',
    inexact: true,
    lower: onDoubles,
    code: unaryCode,
  },
  {
    names: ['LOG'],
    usage: 'LOG([base, ]x)',
    doc: 'The base is e by default.',
    examples: ['LOG(i)', 'LOG(2, p)'],
    takes: 'number number?',
    inexact: true,
    lower: onDoubles,
    code: (_, first, x?: string) => (x ? `Math.log(${x}) / Math.log(${first})` : `Math.log(${first})`),
  },
  {
    names: ['SIN', 'COS', 'TAN', 'COT', 'ASIN', 'ACOS', 'ATAN', 'SINH', 'COSH', 'TANH', 'DEGREES', 'RADIANS'],
    usage:
      'SIN(x), COS(x), TAN(x), COT(x), ASIN(x), ACOS(x), ATAN(x), SINH(x), COSH(x), TANH(x), DEGREES(x), RADIANS(x)',
    doc: 'DOUBLEs.',
    examples: 'SIN COS TAN COT ASIN ACOS ATAN SINH COSH TANH DEGREES RADIANS'.split(' ').map((name) => `${name}(q)`),
    takes: 'number',
    inexact: true,
    lower: onDoubles,
    code: unaryCode,
  },
  {
    names: ['ATAN2'],
    usage: 'ATAN2(y, x)',
    doc: 'A DOUBLE.',
    examples: ['ATAN2(e, d)'],
    takes: 'number number',
    inexact: true,
    lower: onDoubles,
    code: (_, y, x) => `Math.atan2(${y}, ${x})`,
  },
  {
    names: ['PI', 'E'],
    usage: 'PI(), E()',
    doc: 'DOUBLEs.',
    examples: ['PI()', 'E()', 'PI * i'],
    takes: '',
    lower: (call) => literalOf(call.name === 'PI' ? Math.PI : Math.E, call.type),
  },
];
