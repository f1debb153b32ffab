import { isInterval, isNumber, isWide } from '../../../analysis/types/families.js';
import type { Scalar } from '../scalar.js';
import type { Code, CodeSite, SqlFunction, Typing } from './entry.js';
import { numberArithmeticCode, typeNumberArithmetic, wrapped } from './number-arithmetic.js';
import { timeArithmeticCode, typeTimeArithmetic } from './time-arithmetic.js';

function typeArithmetic(call: Typing, a: Scalar, b: Scalar): Scalar {
  return isNumber(a.type) && isNumber(b.type) ? typeNumberArithmetic(call, a, b) : typeTimeArithmetic(call, a, b);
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
    parameters: 'any any',
    type: typeArithmetic,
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
    parameters: 'any any',
    type: typeArithmetic,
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
    parameters: 'any any',
    type: typeArithmetic,
    code: arithmeticCode,
  },
  {
    names: ['%', 'MOD'],
    usage: 'a % b, MOD(a, b)',
    doc: 'The remainder, with the sign of `a`.',
    examples: ['i % 3', 'MOD(l, 10)', 'MOD(i, NULLIF(l, 0))', 'MOD(p, 0.7)', 'MOD(w, 7)', 'MOD(ti, -1)'],
    parameters: 'number number',
    type: typeArithmetic,
    code: arithmeticCode,
  },
  {
    names: ['UNARY -', 'UNARY +'],
    usage: '-a, +a',
    doc: 'The lowest integer of a type is its own negative.',
    examples: ['-i', '-l', '-ti', '-p', '-w', '-d', '+i', "ts + -INTERVAL '1' HOUR"],
    parameters: 'number|interval',
    type: (call, a) => (call.name === 'UNARY +' ? a : call.returns(a.type)),
    code(site, a) {
      const { type } = site.call;
      if (isWide(type)) return site.run(type.kind === 'BIGINT' ? 'subtractBigint' : 'subtractExact', 0, a);
      return type.kind === 'DECIMAL' || isInterval(type) ? `0 - ${a}` : wrapped(`(-${a})`, type);
    },
  },
];
