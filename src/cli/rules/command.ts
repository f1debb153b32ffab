import type { CommandModule } from 'yargs';
import { withConfigFlags } from '../script-flags.js';
import type { RulesArguments } from './arguments.js';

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
