import { isApproximate, isInterval, isNumber, isWide } from '../../../analysis/types/families.js';
import type { Scalar } from '../scalar.js';
import type { Code, CodeSite, Lowering, SqlFunction } from './entry.js';
import { numberArithmeticCode, wrapped } from './number-arithmetic.js';
import { lowerTimeArithmetic, timeArithmeticCode } from './time-arithmetic.js';

function lowerArithmetic(call: Lowering, a: Scalar, b: Scalar): Scalar {
  if (!isNumber(call.type)) return lowerTimeArithmetic(call, a, b);
  return isApproximate(call.type) ? call.returns([call.cast(a, call.type), call.cast(b, call.type)]) : call.returns();
}

function arithmeticCode(site: CodeSite, a: string, b: string): Code {
  return isNumber(site.call.type) ? numberArithmeticCode(site, a, b) : timeArithmeticCode(site, a, b);
}

export const ARITHMETIC: readonly SqlFunction[] = [
  {
    names: ['+', '-'],
    usage: 'a + b, a - b',
    doc: 'Integers wrap. A DECIMAL past 38 digits is NULL. A FLOAT on the left of a DOUBLE makes a FLOAT. A date or a time takes an interval.',
    examples: [
      'i + j',
      'l - i',
      'l + l',
      'ti + ti',
      'si - ti',
      'p + q',
      'p - 1',
      'w + w',
      'w - x',
      'd + p',
      'f + i',
      'f + d',
      'd - f',
      "ts - INTERVAL '1' SECOND",
      "ts6 + INTERVAL '1 02:03:04.5' DAY TO SECOND",
      "INTERVAL '1' MONTH + ts",
      "ltz + INTERVAL '1' DAY",
      "ltz - INTERVAL '1' MONTH",
      "dt + INTERVAL '1-1' YEAR TO MONTH",
      "dt - INTERVAL '2' DAY",
      "dt + INTERVAL '25' HOUR",
      "tm + INTERVAL '13' HOUR",
    ],
    takes: 'any any',
    lower: lowerArithmetic,
    code: arithmeticCode,
  },
  {
    names: ['*'],
    usage: 'a * b',
    doc: 'Integers wrap. The scales of DECIMALs add up, and give way down to 6 when the result passes 38 digits.',
    examples: [
      'i * j',
      'l * l',
      'ti * ti',
      'p * i',
      'q * q',
      'p * 0.175',
      'w * x',
      'f * f',
      "ts + ti * INTERVAL '1' MINUTE",
    ],
    takes: 'any any',
    lower: lowerArithmetic,
    code: arithmeticCode,
  },
  {
    names: ['/'],
    usage: 'a / b',
    doc: 'Integers round toward zero, and DECIMALs a half away from it. An exact division by zero fails the row.',
    examples: [
      'i / 2',
      'i / -1',
      'l / -1',
      'l / 1000',
      'p / 3',
      'w / NULLIF(p, 0)',
      'x / 7',
      '1 / NULLIF(x, 0)',
      'd / i',
    ],
    takes: 'any any',
    lower: lowerArithmetic,
    code: arithmeticCode,
  },
  {
    names: ['%', 'MOD'],
    usage: 'a % b, MOD(a, b)',
    doc: 'The remainder, with the sign of `a`.',
    examples: ['i % 3', 'MOD(l, 10)', 'MOD(i, NULLIF(l, 0))', 'MOD(p, 0.7)', 'MOD(w, 7)', 'MOD(ti, -1)'],
    takes: 'number number',
    lower: lowerArithmetic,
    code: arithmeticCode,
  },
  {
    names: ['UNARY -', 'UNARY +'],
    usage: '-a, +a',
    doc: 'The lowest integer of a type is its own negative.',
    examples: ['-i', '-l', '-ti', '-p', '-w', '-d', '+i', "ts + -INTERVAL '1' HOUR"],
    takes: 'number|interval',
    lower: (call, a) => (call.name === 'UNARY +' ? a : call.returns()),
    code(site, a) {
      const { type } = site.call;
      if (isWide(type)) return site.run(type.kind === 'BIGINT' ? 'subtractBigint' : 'subtractExact', 0, a);
      return type.kind === 'DECIMAL' || isInterval(type) ? `0 - ${a}` : wrapped(`(-${a})`, type);
    },
  },
];
