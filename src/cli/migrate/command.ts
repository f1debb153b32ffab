import type { CommandModule } from 'yargs';
import { withScriptFlags } from '../script-flags.js';
import type { MigrateArguments } from './arguments.js';

export const migrateCommand: CommandModule<object, MigrateArguments> = {
  command: 'migrate <paths..>',
  describe: 'Rewrite the group windows of a repository, also in code, documents and notebooks',
  builder: (command) =>
    withScriptFlags(
      command.positional('paths', { type: 'string', array: true, demandOption: true, describe: 'Files and folders' }),
    )
      .option('write', { type: 'boolean', describe: 'Change the files, and show no diff' })
      .option('check', { type: 'boolean', describe: 'Exit with 1 if a file would change' })
      .option('strict', {
        type: 'boolean',
        describe: 'Also leave each window whose rewrite would have something to check',
      })
      .conflicts('write', 'check')
      .example('$0 migrate .', 'Show the diff')
      .example('$0 migrate . --write --schema tables.sql', 'Apply it')
      .epilogue(
        'The diff goes to standard output, and the summary to standard error. Exits with 0 (also if windows were left), ' +
          '1 if --check finds a change, or 2 for wrong usage or I/O.',
      ),
  async handler(args) {
    const { runMigrate } = await import('./handler.js');
    process.exitCode = await runMigrate(args);
  },
};
