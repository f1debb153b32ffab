import type { CommandModule } from 'yargs';
import type { OutputFormat } from '../../formats/writers/index.js';
import { withGatewayFlags, type GatewayFlags } from '../gateway/flags.js';
import { oneOf, withScriptFile, withScriptFlags, type ScriptFlags } from '../script-flags.js';

export interface SubmitArguments extends ScriptFlags, GatewayFlags {
  readonly file: string;
  readonly format?: OutputFormat;
  readonly grouping?: 'sets' | 'union' | 'keep';
}

export const submitCommand: CommandModule<object, SubmitArguments> = {
  command: 'submit <file>',
  describe: 'Compile a script and run it on Flink, through a SQL Gateway',
  builder: (command) =>
    withGatewayFlags(withScriptFlags(withScriptFile(command)))
      .option('format', {
        ...oneOf('table', 'jsonl', 'csv'),
        describe: "How a SELECT's rows are written",
        defaultDescription: 'table on a terminal, else jsonl',
      })
      .option('grouping', { ...oneOf('sets', 'union', 'keep'), describe: 'As for compile', defaultDescription: 'sets' })
      .example('$0 submit job.sql --gateway https://flink.example.com', '')
      .example('$0 submit query.sql --gateway local --format csv', '')
      .epilogue(
        "Without --flink, the script is compiled for the gateway's version. --schema files run first.\n" +
          'Exits with 0, 1 for errors in the SQL or its job, or 2 for wrong usage or trouble with the gateway.',
      ),
  async handler(args) {
    const { runSubmit } = await import('./handler.js');
    process.exitCode = await runSubmit(args);
  },
};
