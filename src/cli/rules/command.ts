import type { CommandModule } from 'yargs';
import { withConfigFlags, type ScriptFlags } from '../script-flags.js';

export interface RulesArguments extends Pick<ScriptFlags, 'config' | 'no-config'> {
  readonly rule?: string;
}

export const rulesCommand: CommandModule<object, RulesArguments> = {
  command: 'rules [rule]',
  describe: 'List the lint rules, or explain one',
  builder: (command) =>
    withConfigFlags(command).positional('rule', {
      type: 'string',
      describe: 'A rule id, such as group-by-both-bounds',
    }),
  async handler(args) {
    const { runRules } = await import('./handler.js');
    await runRules(args);
  },
};
