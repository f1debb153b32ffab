import { BIGINT, BYTES, INT, STRING, withNullable } from '../types/families.js';
import { signature, UNTYPED, type Signature } from './signature.js';

const SCALAR = { since: '2.3' } as const;
const AGGREGATE = { since: '2.3', kind: 'aggregate' } as const;

/** The functions of BITMAP and of structured types. The binder takes a value of either for one of unknown type. */
export const OPAQUE_VALUES: readonly Signature[] = [
  signature('OBJECT_OF', 'text any?...', UNTYPED, { since: '2.2' }),
  signature('OBJECT_UPDATE', 'structured any?...', UNTYPED, { since: '2.2' }),

  signature('BITMAP_BUILD', 'array|null', UNTYPED, SCALAR),
  signature('BITMAP_FROM_BYTES', 'bytes|null', UNTYPED, SCALAR),
  signature('BITMAP_AND, BITMAP_ANDNOT, BITMAP_OR, BITMAP_XOR', 'bitmap bitmap', UNTYPED, SCALAR),
  signature('BITMAP_CARDINALITY', 'bitmap', BIGINT, SCALAR),
  signature('BITMAP_TO_ARRAY', 'bitmap', { kind: 'ARRAY', element: withNullable(INT), nullable: false }, SCALAR),
  signature('BITMAP_TO_BYTES', 'bitmap', BYTES, SCALAR),
  signature('BITMAP_TO_STRING', 'bitmap', STRING, SCALAR),
  signature('BITMAP_BUILD_AGG', 'int|count|null', UNTYPED, AGGREGATE),
  signature('BITMAP_AND_AGG, BITMAP_OR_AGG, BITMAP_XOR_AGG', 'bitmap', UNTYPED, AGGREGATE),
  signature('BITMAP_BUILD_CARDINALITY_AGG', 'int|count|null', withNullable(BIGINT), AGGREGATE),
  signature(
    'BITMAP_AND_CARDINALITY_AGG, BITMAP_OR_CARDINALITY_AGG, BITMAP_XOR_CARDINALITY_AGG',
    'bitmap',
    withNullable(BIGINT),
    AGGREGATE,
  ),
];
