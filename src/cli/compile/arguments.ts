import type { ScriptFlags } from '../script-flags.js';

export interface CompileArguments extends ScriptFlags {
  readonly file: string;
  readonly output?: string;
  readonly target?: 'sql' | 'ts' | 'js';
  readonly runtime?: 'inline' | 'import';
  readonly grouping?: 'sets' | 'union' | 'keep';
}
