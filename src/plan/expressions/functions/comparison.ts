import { isBytes, isText, withNullable } from '../../../analysis/types/families.js';
import { partsOfType } from '../../../analysis/types/sql-type.js';
import { unsupported } from '../placing.js';
import { comparable, lowerComparison, lowerEquality, lowerIn } from './comparable.js';
import type { SqlFunction } from './entry.js';

export const COMPARISON: readonly SqlFunction[] = [
  {
    names: ['=', '<>'],
    usage: 'a = b, a <> b',
    doc: 'Both sides take their common type. Text beside a date or a time is read as one.',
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
      'd = f',
      'w - w = x',
      'd = p',
      'ltz = ts6',
    ],
    takes: 'any any',
    lower: lowerEquality,
    code: (site, a, b) => site.equal(site.typeAt(0), a, b, site.call.name === '<>'),
  },
  {
    names: ['<', '<=', '>', '>='],
    usage: 'a < b, a <= b, a > b, a >= b',
    doc: 'Exact numbers compare exactly, text as UTF-8 bytes, and FALSE is below TRUE.',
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
      'f > d',
      'w - w < x',
      'd BETWEEN 0.0 AND 1.5',
      "tm < TIME '12:00:00'",
    ],
    takes: 'any any',
    lower(call, a, b) {
      if (partsOfType(a.type).length > 0) unsupported(`${call.name} is not supported on a ${a.type.kind}`);
      return lowerComparison(call, a, b);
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
    takes: 'any any',
    takesNulls: true,
    lower: (call, ...args) => call.returns(comparable(call, args)),
    code: (site, a, b) => site.equal(site.typeAt(0), a, b, site.call.name === 'IS DISTINCT FROM'),
  },
  {
    names: ['BETWEEN'],
    usage: 'x [NOT] BETWEEN [SYMMETRIC] a AND b',
    doc: 'Includes both ends.',
    examples: ['i BETWEEN -2 AND 8', 'p NOT BETWEEN j AND 2.5', 'i BETWEEN SYMMETRIC j AND 0', "s BETWEEN 'a' AND 'b'"],
    takes: 'any any any',
    lower: (call, x, low, high) => call.apply('AND', call.apply('>=', x, low), call.apply('<=', x, high)),
  },
  {
    names: ['IN'],
    usage: 'x [NOT] IN (a, b, …)',
    doc: 'NULL if nothing matches and the list holds a NULL. An item of another type is cast to that of `x`.',
    examples: [
      'i IN (1, 7, -7)',
      "s NOT IN ('abc', '')",
      'i IN (j, 0)',
      "i IN ('7', '1')",
      "t IN ('a', 'b', 'abc', '')",
      'l IN (0, 7, -1, 9007199254740993)',
      'f IN (1.5, 0.1)',
      'i IN (7.2, 1.5)',
      'w - w IN (x, 5)',
      'p IN (19.99, 1.5, 0, 7, 0.011)',
      '(i, j) IN ((7, 2), (0, 0))',
      'i NOT IN (1, NULL)',
      'p IN (1.5, 0, 2.675)',
    ],
    takes: 'any any...',
    lower: lowerIn,
    code(site, x, ...items) {
      const held = isText(site.typeAt(0)) ? 'string' : site.heldType(withNullable(site.typeAt(0), false));
      const wide = held === 'string' ? held : `${held} | bigint`;
      return `${site.constant('choices', `new Set${site.ts(`<${wide}>`)}([${items.join(', ')}])`)}.has(${x})`;
    },
  },
];
