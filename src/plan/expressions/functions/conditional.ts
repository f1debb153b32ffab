import { isResultOfCase } from '../../../analysis/signatures/conditions.js';
import { isTimePoint, NULL, withNullable } from '../../../analysis/types/families.js';
import { literalOf, type Scalar } from '../scalar.js';
import type { Lowering, SqlFunction } from './entry.js';

function castAlike(call: Lowering, ...args: Scalar[]): Scalar {
  return call.returns(args.map((arg) => call.cast(arg, call.type)));
}

export const CONDITIONAL: readonly SqlFunction[] = [
  {
    names: ['CASE'],
    usage: 'CASE [x] WHEN a THEN b … [ELSE c] END',
    doc: 'Has the common type of its results. Only the chosen one is computed.',
    examples: [
      "CASE WHEN i > 0 THEN 'up' WHEN i < 0 THEN 'down' ELSE 'level' END",
      'CASE i WHEN 1, 7 THEN p WHEN 0 THEN 1 END',
      'CASE WHEN j = 0 THEN NULL ELSE i / j END',
      'CASE WHEN b THEN d ELSE p END',
      'CASE WHEN b THEN ltz ELSE ts6 END',
    ],
    takes: 'boolean any any...',
    takesNulls: true,
    lower: (call, ...args) =>
      call.returns(args.map((arg, index) => (isResultOfCase(index, args.length) ? call.cast(arg, call.type) : arg))),
  },
  {
    names: ['IF'],
    usage: 'IF(condition, a, b)',
    doc: '`a` if the condition is TRUE, or else `b`.',
    examples: [
      "IF(i > 0, 'busy', 'calm')",
      "IF(b, 'yes', 'no')",
      'IF(b, i, p)',
      'IF(b, s, t)',
      'IF(b, ts, ts6)',
      'IF(b, f, d)',
    ],
    takes: 'boolean number|text|bytes|boolean|datetime number|text|bytes|boolean|datetime',
    lower: (call, condition, a, b) => ({
      ...call.apply('CASE', condition, a, isTimePoint(a.type) ? call.cast(b, a.type) : b),
      type: call.type,
    }),
  },
  {
    names: ['COALESCE', 'IFNULL'],
    usage: 'COALESCE(a, b, …), IFNULL(a, b)',
    doc: 'The first that is not NULL.',
    examples: [
      'COALESCE(i, j, 0)',
      "COALESCE(s, 'none')",
      'COALESCE(p, 0)',
      'COALESCE(f, d)',
      'COALESCE(ts, ltz)',
      'IFNULL(i, 0)',
      'IFNULL(s, t)',
    ],
    takes: 'any...',
    takesNulls: true,
    lower: castAlike,
  },
  {
    names: ['NULLIF'],
    usage: 'NULLIF(a, b)',
    doc: 'NULL if `a = b`, or else `a`.',
    examples: ['NULLIF(i, 0)', "NULLIF(s, '')", 'NULLIF(p, q)', 'i / NULLIF(j, 0)'],
    takes: 'value any',
    lower: (call, a, b) => call.apply('CASE', call.apply('=', a, b), literalOf(null, NULL), a),
  },
  {
    names: ['GREATEST', 'LEAST'],
    usage: 'GREATEST(a, b, …), LEAST(a, b, …)',
    doc: 'NULL if any argument is.',
    examples: [
      'GREATEST(i, j, 0)',
      'LEAST(p, CAST(q AS DECIMAL(10, 2)))',
      'GREATEST(s, t)',
      'LEAST(d, 1)',
      'GREATEST(ts, ts6)',
    ],
    takes: 'number|text|datetime|boolean|null...',
    lower: castAlike,
    code(site, first, ...rest) {
      const type = withNullable(site.call.type, false);
      return rest.reduce((best, next) => {
        const [a, aAgain] = site.reuse(best, type);
        const [b, bAgain] = site.reuse(next, type);
        const doubles = type.kind === 'DOUBLE' || type.kind === 'FLOAT';
        const order = doubles ? site.run('compareDoublesTotally', a, b) : site.compare(type, a, b);
        return `(${order} ${site.call.name === 'LEAST' ? '<=' : '>='} 0 ? ${aAgain} : ${bAgain})`;
      }, first);
    },
  },
];
