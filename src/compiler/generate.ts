import { oneOf, resolveOptions, type GenerateOptions } from './options.js';
import type { CompileResult } from './result.js';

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
