import type { SqlType } from '../../types.js';
import { commonType } from '../common-type.js';
import { partsOfType } from '../data-types.js';
import {
  BOOLEAN,
  decimal,
  isApproximate,
  isBytes,
  isExactNumber,
  isInteger,
  isNumber,
  isText,
  isTimePoint,
  isTimestamp,
  precisionOf,
  scaleOf,
  wholeDigitsOf,
  withNullable,
} from '../families.js';
import { unsupported } from '../misfit.js';
import { literalOf, type Scalar } from '../scalar.js';
import type { SqlFunction, Typing } from './entry.js';

/** Brings operands to one held form, and loses no digit of any. */
function comparable(call: Typing, args: readonly Scalar[]): Scalar[] {
  const types = args.map((arg) => arg.type).filter((type) => type.kind !== 'NULL');
  if (types.every(isText) || types.every(isInteger)) return [...args];
  if (types.every(isExactNumber)) {
    const scale = types.reduce((most, type) => Math.max(most, scaleOf(type)), 0);
    const rescaled = (type: SqlType): SqlType => decimal(wholeDigitsOf(type) + scale, scale);
    return args.map((arg) => (scaleOf(arg.type) === scale ? arg : call.cast(arg, rescaled(arg.type))));
  }
  // Text is read as the other side's type.
  const others = types.filter((type) => !isText(type));
  const readsText = others.every((type) => isTimePoint(type) || isNumber(type) || type.kind === 'BOOLEAN');
  if (others.length < types.length && !readsText) call.mismatch('CAST one side');
  if (others.length < types.length && others.some(isNumber) && ['=', '<>', 'IN'].includes(call.name)) {
    call.mismatch('CAST one side');
  }
  const common = commonType(others) ?? call.mismatch('CAST one side');
  const precision = others.reduce((most, type) => Math.max(most, precisionOf(type)), 0);
  return args.map((arg) => call.cast(arg, isTimestamp(common) ? { ...common, precision } : common));
}

function typeComparison(call: Typing, ...args: Scalar[]): Scalar {
  if (args.some((arg) => arg.type.kind === 'NULL')) return literalOf(null, BOOLEAN);
  // Flink compares a DECIMAL with a DOUBLE by Double.compare, where NaN is highest and -0 is below 0.
  const total = args.some((arg) => arg.type.kind === 'DECIMAL') && args.some((arg) => isApproximate(arg.type));
  return call.returns(BOOLEAN, comparable(call, args), total && !['=', '<>'].includes(call.name) ? ['TOTAL'] : []);
}

export const COMPARISON: readonly SqlFunction[] = [
  {
    names: ['=', '<>'],
    usage: 'a = b, a <> b',
    doc: 'Exact numbers compare exactly, whatever their scales. Text beside a date or a time is read as one.',
    examples: [
      'i = j',
      'l <> i',
      'p = 1.5',
      'p = w',
      'd = e',
      'd = 0.0',
      'f = i',
      "s = 'abc'",
      'b = TRUE',
      'ts = ts6',
      "dt = '2024-02-29'",
      'ai = ARRAY[1, 2, 3]',
    ],
    parameters: 'any any',
    type: typeComparison,
    code: (site, a, b) => site.equal(site.typeAt(0), a, b, site.call.name === '<>'),
  },
  {
    names: ['<', '<=', '>', '>='],
    usage: 'a < b, a <= b, a > b, a >= b',
    doc: 'Text compares as UTF-8 bytes, and FALSE is below TRUE.',
    examples: [
      'i < j',
      'l >= p',
      'w > p',
      'd <= p',
      'd > 1.5',
      's < t',
      'b > FALSE',
      "ts >= '2024-02-29 00:00:00'",
      'ltz > ts',
      "tm < TIME '12:00:00'",
    ],
    parameters: 'any any',
    type(call, a, b) {
      if (partsOfType(a.type).length > 0) unsupported(`${call.name} is not supported on a ${a.type.kind}`);
      return typeComparison(call, a, b);
    },
    code(site, a, b) {
      if (site.call.words.includes('TOTAL')) return `${site.run('compareDoublesTotally', a, b)} ${site.call.name} 0`;
      const type = site.typeAt(0);
      const native = !isText(type) && !isBytes(type) && type.kind !== 'BOOLEAN';
      return native ? `${a} ${site.call.name} ${b}` : `${site.compare(type, a, b)} ${site.call.name} 0`;
    },
  },
  {
    names: ['IS DISTINCT FROM', 'IS NOT DISTINCT FROM'],
    usage: 'a IS [NOT] DISTINCT FROM b',
    doc: 'Takes NULL for a value, and so is never NULL.',
    examples: ['i IS DISTINCT FROM j', 's IS NOT DISTINCT FROM t', 'p IS DISTINCT FROM q'],
    parameters: 'any any',
    takesNulls: true,
    type: (call, ...args) => call.returns(BOOLEAN, comparable(call, args)),
    code: (site, a, b) => site.equal(site.typeAt(0), a, b, site.call.name === 'IS DISTINCT FROM'),
  },
  {
    names: ['BETWEEN'],
    usage: 'x [NOT] BETWEEN [SYMMETRIC] a AND b',
    doc: 'Includes both ends.',
    examples: ['i BETWEEN -2 AND 8', 'p NOT BETWEEN j AND 2.5', 'i BETWEEN SYMMETRIC j AND 0', "s BETWEEN 'a' AND 'b'"],
    parameters: 'any any any',
    type: (call, x, low, high) => call.apply('AND', call.apply('>=', x, low), call.apply('<=', x, high)),
  },
  {
    names: ['IN'],
    usage: 'x [NOT] IN (a, b, …)',
    doc: 'NULL if nothing matches and the list holds a NULL.',
    examples: ['i IN (1, 7, -7)', "s NOT IN ('abc', '')", 'i IN (j, 0)', 'i NOT IN (1, NULL)', 'p IN (1.5, 0, 2.675)'],
    parameters: 'any any...',
    type(call, x, ...items) {
      const constant = items.length > 3 && items.every((item) => item.kind === 'literal' && item.value !== null);
      if (!constant || !(isText(x.type) || isExactNumber(x.type))) {
        return call.apply('OR', ...items.map((item) => call.apply('=', x, item)));
      }
      return call.returns(BOOLEAN, comparable(call, [x, ...items]));
    },
    code(site, x, ...items) {
      const held = isText(site.typeAt(0)) ? 'string' : site.heldType(withNullable(site.typeAt(0), false));
      const wide = held === 'string' ? held : `${held} | bigint`;
      return `${site.constant('choices', `new Set${site.ts(`<${wide}>`)}([${items.join(', ')}])`)}.has(${x})`;
    },
  },
];
