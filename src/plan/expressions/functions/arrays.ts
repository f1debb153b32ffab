import { partOf, searchedAs } from '../../../analysis/signatures/collections.js';
import { describeType } from '../../../analysis/types/describe-type.js';
import { isApproximate, isComposite, withNullable } from '../../../analysis/types/families.js';
import { unsupported } from '../placing.js';
import type { Scalar } from '../scalar.js';
import type { CodeSite, Lowering, SqlFunction } from './entry.js';

/** A DOUBLE is left out, since NaN has no place in the order that Flink uses. */
function lowerOrdering(call: Lowering, array: Scalar): Scalar {
  const element = partOf(array);
  if (isComposite(element) || isApproximate(element))
    unsupported(`Ordering elements of type ${describeType(element)} is not supported`);
  return call.returns();
}

export function lowerSearch(call: Lowering, array: Scalar, x: Scalar): Scalar {
  const element = searchedAs(array, x) ?? call.refuse();
  return call.returns([call.cast(array, { kind: 'ARRAY', element, nullable: false }), call.cast(x, element)]);
}

function sortedCode(site: CodeSite, array: string): string {
  return site.run(
    'sortedElements',
    array,
    `(a, b) => ${site.compare(withNullable(partOf({ type: site.typeAt(0) }), false), 'a', 'b')}`,
  );
}

export const ARRAYS: readonly SqlFunction[] = [
  {
    names: ['ARRAY_SORT'],
    usage: 'ARRAY_SORT(array)',
    doc: 'Ascending, with NULLs first. It makes the result of ARRAY_AGG the same whatever the order of the rows.',
    examples: ['ARRAY_SORT(ai)', "ARRAY_SORT(SPLIT(s, ','))", 'ARRAY_SORT(ARRAY[p, 1, q])'],
    takes: 'array',
    lower: lowerOrdering,
    code: sortedCode,
  },
  {
    names: ['ARRAY_MIN', 'ARRAY_MAX'],
    usage: 'ARRAY_MIN(array), ARRAY_MAX(array)',
    doc: 'Of the elements that are not NULL.',
    examples: ['ARRAY_MIN(ai)', 'ARRAY_MAX(ai)', 'ARRAY_MAX(ARRAY[s, t])'],
    takes: 'array',
    lower: lowerOrdering,
    code: (site, array) => ({
      orNull: `${sortedCode(site, array)}.${site.call.name === 'ARRAY_MAX' ? 'at(-1)' : 'find((item) => item !== null)'} ?? null`,
    }),
  },
  {
    names: ['ARRAY_REVERSE'],
    usage: 'ARRAY_REVERSE(array)',
    doc: 'The last element first.',
    examples: ['ARRAY_REVERSE(ai)'],
    takes: 'array',
    code: (site, array) => `[...${site.receiver(array, 0)}].reverse()`,
  },
  {
    names: ['ARRAY_SLICE'],
    usage: 'ARRAY_SLICE(array, first[, last])',
    doc: 'Counts from 1, or from the end if negative, and includes both ends.',
    examples: [
      'ARRAY_SLICE(ai, 2)',
      'ARRAY_SLICE(ai, CAST(ti AS INT), j)',
      'ARRAY_SLICE(ARRAY[1, 2, 3], j, CAST(ti AS INT))',
    ],
    takes: 'array int int?',
    code: (site, ...args) => site.run('sliceElements', ...args),
  },
  {
    names: ['ARRAY_POSITION'],
    usage: 'ARRAY_POSITION(array, x)',
    doc: 'Counts from 1, and is 0 if `x` is not there.',
    examples: ['ARRAY_POSITION(ai, j)', "ARRAY_POSITION(SPLIT(s, ','), 'b')"],
    takes: 'array value',
    lower: lowerSearch,
    code: (site, array, x) => site.run('positionOfElement', array, x),
  },
];
