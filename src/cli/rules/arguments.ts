import type { ScriptFlags } from '../script-flags.js';

export interface RulesArguments extends Pick<ScriptFlags, 'config' | 'no-config'> {
  readonly rule?: string;
}
