import type { SqlFunction } from './entry.js';

export const LOGIC: readonly SqlFunction[] = [
  {
    names: ['AND', 'OR'],
    usage: 'a AND b, a OR b',
    doc: 'Three-valued: `NULL AND FALSE` is FALSE, and `NULL OR TRUE` is TRUE.',
    examples: ['b AND i > 0', 'b OR i > 0', 'b AND i > 0 AND j > 0 OR s IS NULL', 'j <> 0 AND i / j > 1'],
    takes: 'boolean...',
    lower: (call, first, ...rest) => (rest.length === 0 ? first : call.returns()),
  },
  {
    names: ['NOT'],
    usage: 'NOT a',
    doc: 'NULL for NULL.',
    examples: ['NOT b', 'NOT (b AND i > 0)', 'NOT (b OR i > 0)'],
    takes: 'boolean',
    code: (_, a) => `!${a}`,
  },
  {
    names: ['IS NULL', 'IS NOT NULL'],
    usage: 'x IS [NOT] NULL',
    doc: 'Never NULL. `IS UNKNOWN` is the same for a BOOLEAN.',
    examples: ['i IS NULL', 'i + j IS NOT NULL', 'b IS UNKNOWN', 'id IS NULL'],
    takes: 'any',
    takesNulls: true,
  },
  {
    names: ['IS TRUE', 'IS NOT TRUE', 'IS FALSE', 'IS NOT FALSE'],
    usage: 'a IS [NOT] TRUE, a IS [NOT] FALSE',
    doc: 'Never NULL.',
    examples: ['b IS TRUE', 'b IS NOT TRUE', '(b OR i > 0) IS FALSE', '(b AND i > 0) IS NOT FALSE'],
    takes: 'boolean',
    takesNulls: true,
  },
];
