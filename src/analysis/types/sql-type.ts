/**
 * A value's type in Flink, with how generated code holds it. NULL is `null` in every type.
 *
 * An exact integer is a `number` while it is a safe integer and a `bigint` only beyond that, so that `===` and
 * Map keys work on it. It is never -0.
 */
export type SqlType = { readonly nullable: boolean } &
  /** The type of a bare NULL. */
  (
    | { readonly kind: 'NULL' }
    | { readonly kind: 'BOOLEAN' }
    /** A `number`. */
    | { readonly kind: 'TINYINT' | 'SMALLINT' | 'INT' | 'FLOAT' | 'DOUBLE' }
    /** An exact integer. */
    | { readonly kind: 'BIGINT' }
    /** An exact integer: the value times 10^scale. */
    | { readonly kind: 'DECIMAL'; readonly precision: number; readonly scale: number }
    /** A `string`. STRING is a VARCHAR of `MAX_LENGTH`. */
    | { readonly kind: 'CHAR' | 'VARCHAR'; readonly length: number }
    /** A `Uint8Array`. */
    | { readonly kind: 'BINARY' | 'VARBINARY'; readonly length: number }
    /** Days since 1970-01-01. */
    | { readonly kind: 'DATE' }
    /** Milliseconds since midnight. */
    | { readonly kind: 'TIME'; readonly precision: number }
    /**
     * An exact integer of time since 1970-01-01 00:00: milliseconds up to precision 3, microseconds up to 6, and
     * nanoseconds above. TIMESTAMP counts on the wall clock, and TIMESTAMP_LTZ in UTC.
     */
    | { readonly kind: 'TIMESTAMP' | 'TIMESTAMP_LTZ'; readonly precision: number }
    /** A `number` of milliseconds, or of months. */
    | { readonly kind: 'DAY_INTERVAL' | 'MONTH_INTERVAL' }
    /** An array, or a Map from element to count. */
    | { readonly kind: 'ARRAY' | 'MULTISET'; readonly element: SqlType }
    /** A Map. */
    | { readonly kind: 'MAP'; readonly key: SqlType; readonly value: SqlType }
    /** An array of the fields' values, in order. */
    | { readonly kind: 'ROW'; readonly fields: readonly Field[] }
  );

/** Undefined is the unknown type. No typing rule is given one, so it is never the cause of a finding. */
export type Type = SqlType | undefined;

/** In the form that its type is held in. Bytes are a list of numbers. */
export type LiteralValue = null | boolean | number | bigint | string | readonly number[];

export interface Field {
  readonly name: string;
  readonly type: SqlType;
}

export const MAX_LENGTH = 2_147_483_647;

/** The types of a ROW's fields, a MAP's key and value, or a collection's element. */
export function partsOfType(type: SqlType): readonly SqlType[] {
  if (type.kind === 'ROW') return type.fields.map((field) => field.type);
  if (type.kind === 'MAP') return [type.key, type.value];
  return 'element' in type ? [type.element] : [];
}

/** The reverse of `partsOfType`. */
export function withParts(type: SqlType, partAt: (part: SqlType, index: number) => SqlType): SqlType {
  if (type.kind === 'ROW') {
    return { ...type, fields: type.fields.map((field, index) => ({ ...field, type: partAt(field.type, index) })) };
  }
  if (type.kind === 'MAP') return { ...type, key: partAt(type.key, 0), value: partAt(type.value, 1) };
  return 'element' in type ? { ...type, element: partAt(type.element, 0) } : type;
}

/** The field of a ROW, which is NULL if the row is. */
export function fieldType(row: SqlType, name: string): Type {
  const type = row.kind === 'ROW' ? row.fields.find((field) => field.name === name)?.type : undefined;
  return type && row.nullable ? { ...type, nullable: true } : type;
}
