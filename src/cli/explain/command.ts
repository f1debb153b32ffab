import type { CommandModule } from 'yargs';
import { withScriptFile, withScriptFlags } from '../script-flags.js';
import type { ExplainArguments } from './arguments.js';

export const explainCommand: CommandModule<object, ExplainArguments> = {
  command: 'explain <file>',
  describe: "Print a script's plan: its operators, windows, keys, types and state",
  builder: (command) =>
    withScriptFlags(withScriptFile(command))
      .example('$0 explain job.sql', '')
      .epilogue('Exits with 0, 1 if the SQL has an error or no pipeline can run it, or 2 for wrong usage or I/O.'),
  async handler(args) {
    const { runExplain } = await import('./handler.js');
    process.exitCode = await runExplain(args);
  },
};
