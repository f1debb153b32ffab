import type { GatewayFlags } from '../gateway/flags.js';
import type { ReadFlags } from '../run/read-flags.js';
import type { ScriptFlags } from '../script-flags.js';

export interface VerifyArguments extends ScriptFlags, GatewayFlags, ReadFlags {
  readonly file: string;
  readonly rewrite?: string;
  readonly input?: readonly string[];
  readonly seed?: string;
  readonly grouping?: 'sets' | 'union' | 'keep';
}
