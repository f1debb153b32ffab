import type { FlinkVersion } from '../flink-versions.js';
import type { LiteralValue, SqlType, Type } from '../types/sql-type.js';

/** One form of a built-in function or an operator. A call takes the first form of its name that fits. */
export interface Signature extends Traits {
  readonly names: readonly string[];
  /** Families of types, as `parameters.ts` reads them: 'text integer integer?'. */
  readonly parameters: string;
  readonly result: SqlType | ResultRule;
}

interface Traits {
  /** Default: scalar. A `pattern` function stands in MATCH_RECOGNIZE, a `table` function in FROM, and `over` needs OVER. */
  readonly kind?: 'aggregate' | 'over' | 'pattern' | 'table';
  /** The first version of Flink that has this form. */
  readonly since?: FlinkVersion;
  /** `result` says all there is to say of NULL. Otherwise a nullable argument makes the result nullable too. */
  readonly decidesNulls?: true;
  /** The result if an argument is unknown, and so a rule cannot be asked. */
  readonly ifUnknown?: SqlType;
}

/** It is given only arguments of known types that match the parameters. It may itself give unknown. */
export type ResultRule = (call: CallFacts, ...args: Argument[]) => Type;

export interface Argument {
  readonly type: SqlType;
  /** Present if it is a literal. */
  readonly value?: LiteralValue;
}

export interface CallSite {
  readonly name: string;
  readonly flink: FlinkVersion;
  /** Words of the call's own syntax, such as the unit of EXTRACT. */
  readonly words: readonly string[];
  /** It is an aggregate that may get no row. */
  readonly mayBeEmpty?: boolean;
  /** Hears of a call that Flink refuses although its meaning is plain. A pipeline runs it all the same. */
  readonly tolerate?: (message: string, fix: string) => void;
}

export interface CallFacts extends CallSite {
  /** Refuses the arguments' types. */
  mismatch(fix?: string): never;
}

/** `names` are separated by commas. */
export function signature(names: string, parameters: string, result: Signature['result'], traits?: Traits): Signature {
  return { names: names.split(/,\s+/), parameters, result, ...traits };
}

export const OF_FIRST: ResultRule = (_, { type }) => type;

/** For a result that `SqlType` cannot describe, such as a VARIANT. */
export const UNTYPED: ResultRule = () => undefined;

export function typesOf(args: readonly Argument[]): SqlType[] {
  return args.map(({ type }) => type);
}

export function numberIn(argument: Argument | undefined): number | undefined {
  return typeof argument?.value === 'number' ? argument.value : undefined;
}

export function textIn(argument: Argument | undefined): string | undefined {
  return typeof argument?.value === 'string' ? argument.value : undefined;
}
