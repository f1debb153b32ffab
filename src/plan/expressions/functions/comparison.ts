import type { SqlType } from '../../types.js';
import { mergedType } from '../common-type.js';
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
  const others = types.filter((type) => !isText(type));
  if (others.length < types.length) checkTextBeside(call, others);
  const common = mergedType(others) ?? call.mismatch('CAST one side');
  // Of a TIMESTAMP and a TIMESTAMP_LTZ, the finer one's type wins, or else the second's.
  const finest = others.reduce((best, type) => (precisionOf(type) >= precisionOf(best) ? type : best));
  return args.map((arg) => call.cast(arg, isTimestamp(common) ? finest : common));
}

/** Text is read as the other side's type, where Flink allows it. */
function checkTextBeside(call: Typing, others: readonly SqlType[]): void {
  if (others.some((type) => type.kind === 'BOOLEAN')) {
    unsupported(
      "Flink compares a BOOLEAN with text as 'TRUE' or 'FALSE'",
      'compare with TRUE or FALSE, without quotes',
    );
  }
  const ordering = !/^(=|<>|IS .*)$/.test(call.name);
  if (!others.every((type) => isTimePoint(type) || (ordering && isNumber(type)))) call.mismatch('CAST one side');
}

function fieldsWritten(row: Scalar): readonly Scalar[] {
  return row.kind === 'call' && row.name === 'ROW' ? row.args : [];
}

function typeEquality(call: Typing, a: Scalar, b: Scalar): Scalar {
  const [left, right] = [fieldsWritten(a), fieldsWritten(b)];
  if (left.length === 0 || left.length !== right.length) return typeComparison(call, a, b);
  // Two written rows are compared field by field, so that a NULL makes the answer unknown.
  const pairs = left.map((field, index) => call.apply(call.name, field, right[index] ?? field));
  return call.apply(call.name === '=' ? 'AND' : 'OR', ...pairs);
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
      '(i, j) <> (7, 2)',
      'f = d',
      'd = p',
      'ltz = ts6',
    ],
    parameters: 'any any',
    type: typeEquality,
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
      "ltz <= '2024-03-10 03:00:00'",
      "p >= '1.504'",
      'f > 0.1',
      'd BETWEEN 0.0 AND 1.5',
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
    examples: [
      'i IN (1, 7, -7)',
      "s NOT IN ('abc', '')",
      'i IN (j, 0)',
      "i IN ('7', '1')",
      "t IN ('a', 'b', 'abc', '')",
      'l IN (0, 7, -1, 9007199254740993)',
      'd IN (0.0, 1.5, 0.1)',
      '(i, j) IN ((7, 2), (0, 0))',
      'i NOT IN (1, NULL)',
      'p IN (1.5, 0, 2.675)',
    ],
    parameters: 'any any...',
    type(call, x, ...given) {
      const items = given.map((item) => (isNumber(x.type) && isText(item.type) ? call.cast(item, x.type) : item));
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
