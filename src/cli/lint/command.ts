import type { CommandModule } from 'yargs';
import { oneOf, withScriptFlags } from '../script-flags.js';
import type { Format, LintArguments } from './arguments.js';

export const lintCommand: CommandModule<object, LintArguments> = {
  // yargs drops a lone - from a variadic positional, so the paths are read from what is left over.
  command: 'lint',
  describe: 'Check the window SQL in files and folders, embedded SQL included',
  builder: (command) =>
    withScriptFlags(command)
      .usage('$0 lint PATH... [options]\n\nCheck the window SQL in files and folders. The PATH - is standard input.')
      .strict(false)
      .strictOptions()
      .option('fix', { type: 'boolean', describe: 'Make the fixes that need no judgement, in place' })
      .option('format', {
        ...oneOf<Format>('pretty', 'json', 'github', 'sarif'),
        describe: 'The form of the report on standard output',
        defaultDescription: 'pretty',
      })
      .example('$0 lint .', '')
      .example('$0 lint jobs --schema tables.sql --fix', '')
      .epilogue('Exits with 0 if clean, 1 for findings, or 2 for wrong usage or I/O. "wsqlc rules" lists the rules.'),
  async handler(args) {
    const { runLint } = await import('./handler.js');
    process.exitCode = await runLint(args._.slice(1).map(String), args);
  },
};
