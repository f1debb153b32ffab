import { compileScript } from './compile.js';
import { resolveOptions, type CompileOptions } from './options.js';
import type { Diagnostic } from './source/diagnostic.js';

export type { CompileOptions } from './options.js';
export type { Diagnostic, Severity } from './source/diagnostic.js';

/**
 * What `compile` returns.
 *
 * @example
 * const { output, diagnostics } = compile(sql);
 * if (!diagnostics.some(({ severity }) => severity === 'error')) writeFileSync('out.sql', output);
 */
export interface CompileResult {
  /** The whole script. A statement that has an error, or that was left, stands in it unchanged. */
  readonly output: string;
  /** In the order of their places. */
  readonly diagnostics: Diagnostic[];
}

/**
 * Rewrites a Flink SQL script's group windows into window TVFs, and expands its grouping sets.
 * Bad SQL gives diagnostics and never an exception.
 *
 * @throws TypeError if an option is unknown or has a wrong value.
 * @example
 * const { output } = compile("SELECT COUNT(*) FROM t GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)", { flink: '2.3' });
 * // SELECT COUNT(*) FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end
 */
export function compile(text: string, options: CompileOptions = {}): CompileResult {
  if (typeof text !== 'string') throw new TypeError('compile takes the SQL as a string');
  const { output, diagnostics } = compileScript(text, resolveOptions(options));
  return { output, diagnostics };
}
