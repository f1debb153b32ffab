/** What a piece of generated code may ask of the module that it goes into. */
export interface CodeContext {
  /** Marks an export of `src/runtime/index.ts`, value or type, as used. Returns its name. */
  runtime(name: string): string;
  /** Computes `code` once, at the top of the module. Equal code gives one constant. Returns its name. */
  constant(nameHint: string, code: string): string;
  /** Declares a variable of this TypeScript type in the function being written. Returns its name. */
  temporary(type: string): string;
  /** The text in a TypeScript module, and nothing in a JavaScript one: `ts(': number')`, `ts('!')`. */
  ts(text: string): string;
  /** Code that gives the injected clock's time, in milliseconds since the epoch. */
  now(): string;
  /** A variable that holds the pipeline's `Chance`, or for a seed a `JavaRandom` of the caller's own. */
  chance(seed?: number): string;
  /** Code that gives the function which the caller supplied for this CREATE FUNCTION. */
  supplied(name: string): string;
}
