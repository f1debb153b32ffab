import { compileScript } from '../../compile.js';
import { report, type ScriptInput } from '../script-input.js';

/** Prints the errors that need no Flink to find, whatever its version. Returns whether there are any. */
export function reportUnreadable(input: ScriptInput): Promise<boolean> {
  const { diagnostics } = compileScript(input.script.text, { ...input.options, grouping: 'keep' });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return report(errors.some(({ rule }) => rule === 'syntax' || rule === 'limit') ? errors : [], input);
}
