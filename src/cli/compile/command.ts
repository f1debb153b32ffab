import type { CommandModule } from 'yargs';
import { GROUPING, oneOf, SINGLE, withScriptFile, withScriptFlags } from '../script-flags.js';
import type { CompileArguments } from './arguments.js';

export const compileCommand: CommandModule<object, CompileArguments> = {
  command: 'compile <file>',
  describe: 'Rewrite group windows into window TVFs, or generate a pipeline module',
  builder: (command) =>
    withScriptFlags(withScriptFile(command))
      .option('output', { ...SINGLE, alias: 'o', describe: 'Write to this file instead of standard output' })
      .option('target', {
        ...oneOf('sql', 'ts', 'js'),
        describe: 'Flink SQL, or a pipeline module in TypeScript or JavaScript',
        defaultDescription: 'sql',
      })
      .option('runtime', {
        ...oneOf('inline', 'import'),
        describe: "Whether a module holds its runtime, or imports 'wsqlc/runtime'",
        defaultDescription: 'inline',
      })
      .option('grouping', GROUPING)
      .example('$0 compile job.sql -o job.tvf.sql', '')
      .example('$0 compile query.sql --schema tables.sql --flink 2.3', '')
      .example('$0 compile job.sql --target ts -o job.ts', '')
      .epilogue('Exits with 0 (warnings too), 1 for errors in the SQL, or 2 for wrong usage or I/O.'),
  async handler(args) {
    const { runCompile } = await import('./handler.js');
    process.exitCode = await runCompile(args);
  },
};
