import type { ScriptFlags } from '../script-flags.js';

export interface BuildArguments extends ScriptFlags {
  readonly check?: boolean;
  readonly watch?: boolean;
}
