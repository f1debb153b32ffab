import { requireField } from '../../analysis/types/clauses.js';
import { constantOf } from '../../analysis/types/literals.js';
import type { LiteralValue, SqlType } from '../../analysis/types/sql-type.js';

/** A typed expression over one row. */
export type Scalar =
  InputScalar | LiteralScalar | CallScalar | CastScalar | FieldScalar | RequiredScalar | SuppliedScalar;

export interface InputScalar {
  readonly kind: 'input';
  readonly index: number;
  readonly type: SqlType;
}

export interface LiteralScalar {
  readonly kind: 'literal';
  readonly value: LiteralValue;
  readonly type: SqlType;
}

/** An operator or a function of the table. Its arguments already have the types that its code takes. */
export interface CallScalar {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Scalar[];
  /** Words of the call's own syntax, such as the unit of EXTRACT. */
  readonly words: readonly string[];
  readonly timeZone: string;
  readonly type: SqlType;
}

export interface CastScalar {
  readonly kind: 'cast';
  readonly args: readonly [Scalar];
  /** TRY_CAST. */
  readonly orNull: boolean;
  readonly timeZone: string;
  readonly type: SqlType;
}

export interface FieldScalar {
  readonly kind: 'field';
  readonly args: readonly [Scalar];
  readonly name: string;
  readonly index: number;
  readonly type: SqlType;
}

/** A value on its way to a sink's NOT NULL column, where a NULL fails the job. */
export interface RequiredScalar {
  readonly kind: 'required';
  readonly args: readonly [Scalar];
  readonly column: string;
  readonly type: SqlType;
}

/** A call of a function that CREATE FUNCTION declared, and that the module's caller supplies. */
export interface SuppliedScalar {
  readonly kind: 'supplied';
  readonly name: string;
  readonly args: readonly Scalar[];
  /** A table function's type is an ARRAY of ROWs, and this says how it gives their fields. */
  readonly rows?: 'by position' | 'by name';
  /** Of the text that the function returns for a TIMESTAMP_LTZ. */
  readonly timeZone: string;
  readonly type: SqlType;
}

export function literalOf(value: LiteralValue, type: SqlType): LiteralScalar {
  return { kind: 'literal', ...constantOf(value, type) };
}

export function fieldOf(row: Scalar, name: string): Scalar {
  const index = row.type.kind === 'ROW' ? row.type.fields.findIndex((field) => field.name === name) : -1;
  return { kind: 'field', args: [row], name, index, type: requireField(row.type, name) };
}

export function operandsOfScalar(scalar: Scalar): readonly Scalar[] {
  return scalar.kind === 'input' || scalar.kind === 'literal' ? [] : scalar.args;
}

/** A replacement must have its input's type, and may not be more nullable. */
export function mapInputs(scalar: Scalar, replace: (input: InputScalar) => Scalar): Scalar {
  switch (scalar.kind) {
    case 'input':
      return replace(scalar);
    case 'literal':
      return scalar;
    case 'cast':
    case 'field':
    case 'required':
      return { ...scalar, args: [mapInputs(scalar.args[0], replace)] };
    case 'call':
    case 'supplied':
      return { ...scalar, args: scalar.args.map((arg) => mapInputs(arg, replace)) };
  }
}

export function textOfLiteral(scalar: Scalar | undefined): string | undefined {
  return scalar?.kind === 'literal' && typeof scalar.value === 'string' ? scalar.value : undefined;
}

export function numberOfLiteral(scalar: Scalar | undefined): number | undefined {
  return scalar?.kind === 'literal' && typeof scalar.value === 'number' ? scalar.value : undefined;
}
