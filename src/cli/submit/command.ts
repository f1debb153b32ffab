import type { CommandModule } from 'yargs';
import { GATEWAY_DEFAULTS, withGatewayFlags } from '../gateway/flags.js';
import { GROUPING, oneOf, withScriptFile, withScriptFlags } from '../script-flags.js';
import type { SubmitArguments } from './arguments.js';

export const submitCommand: CommandModule<object, SubmitArguments> = {
  command: 'submit <file>',
  describe: 'Compile a script and run it on Flink, through a SQL Gateway',
  builder: (command) =>
    withGatewayFlags(withScriptFlags(withScriptFile(command), GATEWAY_DEFAULTS))
      .option('format', {
        ...oneOf('table', 'jsonl', 'csv'),
        describe: "How a SELECT's rows are written",
        defaultDescription: 'table on a terminal, else jsonl',
      })
      .option('grouping', GROUPING)
      .example('$0 submit job.sql --gateway https://flink.example.com', '')
      .example('$0 submit query.sql --gateway local --format csv', '')
      .epilogue(
        "The definitions in schema files, also the config's, run first. Ctrl-C cancels a SELECT.\n" +
          'Exits with 0, 1 for errors in the SQL or its job, or 2 for wrong usage or trouble with the gateway.',
      ),
  async handler(args) {
    const { runSubmit } = await import('./handler.js');
    process.exitCode = await runSubmit(args);
  },
};
