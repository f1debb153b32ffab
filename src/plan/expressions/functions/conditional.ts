import { mergedType } from '../../../analysis/types/common-type.js';
import { isTimePoint, NULL, withNullable } from '../../../analysis/types/families.js';
import { requireCommonType } from '../casts.js';
import { literalOf, type Scalar } from '../scalar.js';
import type { SqlFunction, Typing } from './entry.js';

function castAlike(call: Typing, args: readonly Scalar[]): Scalar[] {
  const type = requireCommonType(args, `The arguments of ${call.name}`, mergedType);
  return args.map((arg) => call.cast(arg, type));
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
    parameters: 'boolean any any...',
    takesNulls: true,
    type(call, ...args) {
      const isResult = (index: number): boolean => index % 2 === 1 || index === args.length - 1;
      const results = args.filter((_, index) => isResult(index));
      const type = requireCommonType(results, 'The results');
      const cast = args.map((arg, index) => (isResult(index) ? call.cast(arg, type) : arg));
      const nullable = cast.some((arg, index) => isResult(index) && arg.type.nullable);
      return call.returns(withNullable(type, nullable), cast);
    },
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
    parameters: 'boolean number|text|bytes|boolean|time number|text|bytes|boolean|time',
    type(call, condition, a, b) {
      requireCommonType([a, b], 'The results');
      // Of two times, Flink takes the first one's type.
      const choice = call.apply('CASE', condition, a, isTimePoint(a.type) ? call.cast(b, a.type) : b);
      return { ...choice, type: withNullable(choice.type, choice.type.nullable || condition.type.nullable) };
    },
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
    parameters: 'any...',
    takesNulls: true,
    type(call, ...args) {
      if (call.name === 'IFNULL' && args.length !== 2) call.mismatch();
      const cast = castAlike(call, args);
      const nullable = cast.every((arg) => arg.type.nullable);
      return call.returns(withNullable(requireCommonType(args, 'The arguments', mergedType), nullable), cast);
    },
  },
  {
    names: ['NULLIF'],
    usage: 'NULLIF(a, b)',
    doc: 'NULL if `a = b`, or else `a`.',
    examples: ['NULLIF(i, 0)', "NULLIF(s, '')", 'NULLIF(p, q)', 'i / NULLIF(j, 0)'],
    parameters: 'typed any',
    type: (call, a, b) => call.apply('CASE', call.apply('=', a, b), literalOf(null, NULL), a),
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
    parameters: 'number|text|time|boolean|null...',
    type(call, ...args) {
      return call.returns(requireCommonType(args, 'The arguments', mergedType), castAlike(call, args));
    },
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
