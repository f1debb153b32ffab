import { compileScript } from './compile.js';
import { oneOf, resolveOptions, type CompileOptions, type GenerateOptions } from './options.js';
import type { Diagnostic } from './source/diagnostic.js';

export type { CompileOptions, GenerateOptions } from './options.js';
export type { Diagnostic, Severity } from './source/diagnostic.js';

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

/**
 * Turns a script into a module that gives Flink's rows with no cluster. The same input always gives the same text.
 *
 * @throws TypeError if an option is unknown or has a wrong value.
 * @example
 * const { output, diagnostics } = await generate(readFileSync('revenue.sql', 'utf8'));
 * if (output) writeFileSync('revenue.ts', output);
 */
export async function generate(text: string, options: GenerateOptions = {}): Promise<CompileResult> {
  if (typeof text !== 'string') throw new TypeError('generate takes the SQL as a string');
  const { target = 'ts', runtime = 'inline', ...others } = options;
  const choices = {
    target: oneOf('target', target, ['ts', 'js']),
    runtime: oneOf('runtime', runtime, ['inline', 'import']),
  };
  const resolved = resolveOptions(others);
  const { formatModule, generateModule } = await import('./pipeline-module.js');
  const { output, diagnostics } = generateModule(text, resolved, choices);
  return { output: output && (await formatModule(output, target)), diagnostics };
}
