import type { CommandModule } from 'yargs';

export const rulesCommand: CommandModule<object, { readonly rule?: string }> = {
  command: 'rules [rule]',
  describe: 'List the lint rules, or explain one',
  builder: (command) =>
    command.positional('rule', { type: 'string', describe: 'A rule id, such as group-by-both-bounds' }),
  async handler({ rule }) {
    const { runRules } = await import('./handler.js');
    await runRules(rule);
  },
};
