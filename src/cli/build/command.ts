import type { CommandModule } from 'yargs';
import { withScriptFlags } from '../script-flags.js';
import type { BuildArguments } from './arguments.js';
import { LEAST_CONFIG } from './least-config.js';

export const buildCommand: CommandModule<object, BuildArguments> = {
  command: 'build',
  describe: 'Write the outputs that wsqlc.config.json lists',
  builder: (command) =>
    withScriptFlags(command)
      .hide('no-config')
      .option('check', { type: 'boolean', describe: 'Write nothing; exit with 1 if an output is not up to date' })
      .option('watch', { type: 'boolean', describe: 'Build again whenever an input, a schema or the config changes' })
      .conflicts('check', 'watch')
      .example('$0 build', '')
      .example('$0 build --check', 'In CI')
      .epilogue(
        `A config can be as short as ${LEAST_CONFIG}\n` +
          'Exits with 0, 1 for errors in the SQL or if --check finds a change, or 2 for wrong usage or I/O.',
      ),
  async handler(args) {
    const { runBuild } = await import('./handler.js');
    process.exitCode = await runBuild(args);
  },
};
