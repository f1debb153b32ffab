import type { Span } from '../../source/span.js';
import type { Identifier } from './names.js';

export type DataType = ScalarType | CollectionType | MapType | RowType;

interface TypeNode extends Span {
  readonly notNull: boolean;
}

export interface ScalarType extends TypeNode {
  readonly kind: 'scalar';
  /** In upper case, with synonyms folded: INTEGER is INT, TIMESTAMP WITH LOCAL TIME ZONE is TIMESTAMP_LTZ. */
  readonly name: string;
  /** Length, or precision and scale. */
  readonly parameters: readonly number[];
}

export interface CollectionType extends TypeNode {
  readonly kind: 'array' | 'multiset';
  readonly element: DataType;
}

export interface MapType extends TypeNode {
  readonly kind: 'map';
  readonly key: DataType;
  readonly value: DataType;
}

export interface RowType extends TypeNode {
  readonly kind: 'row';
  readonly fields: readonly { readonly name: Identifier; readonly type: DataType }[];
}
