import type { CommandModule } from 'yargs';
import { GATEWAY_DEFAULTS, withGatewayFlags } from '../gateway/flags.js';
import { withReadFlags } from '../run/read-flags.js';
import { GROUPING, REPEATED, SINGLE, withScriptFile, withScriptFlags } from '../script-flags.js';
import type { VerifyArguments } from './arguments.js';

export const verifyCommand: CommandModule<object, VerifyArguments> = {
  command: 'verify <file> [rewrite]',
  describe: 'Check that the compiled script, or your own rewrite, gives the same rows',
  builder: (command) =>
    withReadFlags(withGatewayFlags(withScriptFlags(withScriptFile(command), GATEWAY_DEFAULTS)))
      .positional('rewrite', {
        type: 'string',
        describe: 'Your own rewrite of it',
        defaultDescription: 'its compiled form',
      })
      .nargs('rewrite', 1)
      .option('input', {
        ...REPEATED,
        describe: 'TABLE=FILE: a sample of the table, as CSV or JSON Lines; may be repeated',
        defaultDescription: 'generated rows',
      })
      .option('seed', {
        ...SINGLE,
        describe: 'A whole number that decides the generated rows',
        defaultDescription: '1',
      })
      .option('grouping', GROUPING)
      .example('$0 verify job.sql --gateway local --flink 2.3', '')
      .example('$0 verify old.sql new.sql --input orders=sample.csv', '')
      .epilogue(
        'No real source, sink or catalog is touched. With no gateway, the embedded runtime runs the queries.\n' +
          'Exits with 0 for the same, 1 for different, or 2 if it could not tell.',
      ),
  async handler(args) {
    const { runVerify } = await import('./handler.js');
    process.exitCode = await runVerify(args);
  },
};
