import type { FlinkVersion } from '../../../analysis/flink-versions.js';
import type { SqlType } from '../../../analysis/types/sql-type.js';
import type { CallScalar, Scalar } from '../scalar.js';

/** One row of the function table: what code a call becomes, and what the docs say of it. Its signature types it. */
export interface SqlFunction {
  readonly names: readonly string[];
  /** For the docs, and for a refusal's fix. */
  readonly usage: string;
  readonly doc: string;
  /** Calls over the columns in test/expressions/sample-table.ts. The tests run each on Flink. */
  readonly examples: readonly string[];
  /** The arguments that its code takes, written as a signature's parameters. Flink may take more. */
  readonly takes: string;
  /** Whether the last digit may differ from Flink's, as it does between JVMs. */
  readonly inexact?: true;
  /** Adds casts, refuses what cannot run, or gives another scalar that the call stands for. Default: the call as it is. */
  lower?(call: Lowering, ...args: Scalar[]): Scalar;
  /** Whether `code` is given NULL arguments. If not, any NULL argument makes the call NULL. */
  readonly takesNulls?: true;
  /** Absent where `lower` never gives a call of its own, and for control flow, which the code generator writes. */
  code?(site: CodeSite, ...args: string[]): Code;
}

export interface FunctionArea {
  readonly title: string;
  readonly functions: readonly SqlFunction[];
}

export interface Lowering {
  readonly name: string;
  readonly words: readonly string[];
  readonly timeZone: string;
  readonly flink: FlinkVersion;
  /** The result, by the function's signature. */
  readonly type: SqlType;
  /** This call, by default with the arguments and words that it was given. */
  returns(args?: readonly Scalar[], words?: readonly string[]): Scalar;
  cast(scalar: Scalar, type: SqlType): Scalar;
  /** A call of another function. */
  apply(name: string, ...args: Scalar[]): Scalar;
  /** Says that these arguments are not run. */
  refuse(fix?: string): never;
}

/** A JavaScript expression. `orNull` marks one that may give null. */
export type Code = string | { readonly orNull: string };

export interface CodeSite {
  readonly call: CallScalar;
  typeAt(index: number): SqlType;
  /** The argument at this index, to be followed by a property or a method. */
  receiver(code: string, index: number): string;
  /** A call of one of the runtime's functions. */
  run(name: string, ...args: readonly (string | number | boolean)[]): string;
  constant(nameHint: string, code: string): string;
  ts(text: string): string;
  heldType(type: SqlType): string;
  /** The clock, in epoch milliseconds. */
  now(): string;
  /** The pipeline's source of random numbers, or this call's own sequence for a seed. */
  chance(seed?: number): string;
  /** The Zone of this name, or of the session. */
  zone(name?: string): string;
  /** Code for a first use of the value, which computes it, and for later ones. */
  reuse(code: string, type: SqlType): readonly [string, string];
  /** For values that are not NULL. */
  equal(type: SqlType, a: string, b: string, negated?: boolean): string;
  compare(type: SqlType, a: string, b: string): string;
  /** An exact integer that has at most so many digits, as a value of the DECIMAL type. */
  fitDecimal(code: string, digits: number, wide: boolean, type: SqlType): Code;
  /** A date or a time as whole milliseconds on the session's wall clock. */
  wallMillis(code: string, type: SqlType): string;
}
