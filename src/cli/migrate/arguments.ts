import type { ScriptFlags } from '../script-flags.js';

export interface MigrateArguments extends ScriptFlags {
  readonly paths: readonly string[];
  readonly write?: boolean;
  readonly check?: boolean;
  readonly strict?: boolean;
}
