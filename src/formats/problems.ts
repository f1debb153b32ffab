/** A value or a row that cannot be read. Its row may be skipped. */
export class BadValue extends Error {}

/** A value with two readings, or a row that its table does not expect. Skipping it would drop good rows, so it always stops the run. */
export class Ambiguity extends Error {}

/** Reading has stopped. The message names the file and the line. */
export class InputError extends Error {
  constructor(
    message: string,
    /** Whether the rest could be read without this row. */
    readonly skippable = false,
  ) {
    super(message);
  }
}

export function isValueProblem(error: unknown): error is BadValue | Ambiguity {
  return error instanceof BadValue || error instanceof Ambiguity;
}

export function quoted(text: string, most = 80): string {
  return JSON.stringify(text.length > most ? `${text.slice(0, most)}…` : text);
}

/** The problem reads on from the value: `column qty: "x" is not an INT`. */
export function aboutValue(column: string, text: string, problem: string): string {
  return `column ${column}: ${quoted(text)} ${problem}`;
}
