import type { OutputFormat } from '../../formats/writers/index.js';
import type { GatewayFlags } from '../gateway/flags.js';
import type { ScriptFlags } from '../script-flags.js';

export interface SubmitArguments extends ScriptFlags, GatewayFlags {
  readonly file: string;
  readonly format?: OutputFormat;
  readonly grouping?: 'sets' | 'union' | 'keep';
}
