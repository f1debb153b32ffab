/** A variable of a pattern, with how many rows it takes. */
export interface PatternVariable {
  readonly least: number;
  readonly most: number;
  readonly greedy?: boolean;
}

/** A place in the pattern, where one row is awaited. Its links are indexes of other states, or PATTERN_END. */
export interface PatternState {
  readonly variable: number;
  /** Where taking the row leads. */
  readonly next: number;
  /** The state that may take the row instead, if this one is optional. */
  readonly skip: number | undefined;
  /** A row that fits this greedy variable, which stands just before, gets no further. */
  unless: number | undefined;
}

export const PATTERN_END = -1;

/** The last state is where a match starts. */
export function patternStatesOf(variables: readonly PatternVariable[]): PatternState[] {
  const states: PatternState[] = [];
  for (let variable = variables.length - 1; variable >= 0; variable--) {
    const { least, most, greedy } = variables[variable] as PatternVariable;
    const following = states.length - 1;
    if (greedy) (states[following] as PatternState).unless = variable;
    if (most === Infinity) states.push({ variable, next: states.length, skip: following, unless: undefined });
    for (let count = most === Infinity ? Math.max(least, 1) : most; count > 0; count--)
      states.push({
        variable,
        next: states.length - 1,
        skip: count > least ? following : undefined,
        unless: undefined,
      });
  }
  return states;
}
