import type { ScriptFlags } from '../script-flags.js';

export interface ExplainArguments extends ScriptFlags {
  readonly file: string;
}
