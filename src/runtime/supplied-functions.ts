/** An aggregate function that a script declares with CREATE FUNCTION. Its accumulator must be plain data. */
export interface AggregateFunction<Args extends unknown[], Result, Accumulator = unknown> {
  create(): Accumulator;
  /** Returns the accumulator, changed or new. */
  add(accumulator: Accumulator, ...args: Args): Accumulator;
  /** HOP, CUMULATE and SESSION need it. It may change `into`, but must neither change nor keep `from`. */
  merge?(into: Accumulator, from: Accumulator): Accumulator;
  /** Input that updates needs it. It undoes an `add` of the same arguments. */
  retract?(accumulator: Accumulator, ...args: Args): Accumulator;
  result(accumulator: Accumulator): Result;
}

export interface MergingAggregateFunction<
  Args extends unknown[],
  Result,
  Accumulator = unknown,
> extends AggregateFunction<Args, Result, Accumulator> {
  merge(into: Accumulator, from: Accumulator): Accumulator;
}

export interface RetractingAggregateFunction<
  Args extends unknown[],
  Result,
  Accumulator = unknown,
> extends AggregateFunction<Args, Result, Accumulator> {
  retract(accumulator: Accumulator, ...args: Args): Accumulator;
}

/** Fails at the start and not at the first row. `methods` is empty for a scalar function. */
export function requireFunction(functions: object | undefined, name: string, methods: readonly string[]): void {
  const supplied =
    functions && Object.hasOwn(functions, name) ? (functions as Record<string, unknown>)[name] : undefined;
  const has = (method: string): boolean =>
    typeof (supplied as Record<string, unknown> | undefined)?.[method] === 'function';
  if (methods.length ? methods.every(has) : typeof supplied === 'function') return;
  const shape = methods.length ? `an object with the methods ${methods.join(', ')}` : 'a function';
  throw new TypeError(`the script declares ${name}, so the functions given must have it as ${shape}`);
}
