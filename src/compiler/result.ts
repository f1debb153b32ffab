import type { Diagnostic } from '../source/diagnostic.js';

/**
 * What `compile` and `generate` return.
 *
 * @example
 * const { output, diagnostics } = compile(sql);
 * if (!diagnostics.some(({ severity }) => severity === 'error')) writeFileSync('out.sql', output);
 */
export interface CompileResult {
  /**
   * From `compile`, the whole script: a statement that has an error, or that was left, stands in it unchanged.
   * From `generate`, the module, or nothing if there is an error.
   */
  readonly output: string;
  /** In the order of their places. */
  readonly diagnostics: Diagnostic[];
}
