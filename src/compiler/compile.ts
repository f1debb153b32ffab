import { compileScript } from './compile-script.js';
import { resolveOptions, type CompileOptions } from './options.js';
import type { CompileResult } from './result.js';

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
