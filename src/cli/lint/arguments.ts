import type { ScriptFlags } from '../script-flags.js';

export type Format = 'pretty' | 'json' | 'github' | 'sarif';

export interface LintArguments extends ScriptFlags {
  readonly _: readonly (string | number)[];
  readonly fix?: boolean;
  readonly format?: Format;
}
