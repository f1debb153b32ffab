#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import yargs from 'yargs';
import { compileCommand } from './compile/command.js';
import { explainCommand } from './explain/command.js';
import { migrateCommand } from './migrate/command.js';
import { runCommand } from './run/command.js';
import { submitCommand } from './submit/command.js';
import { verifyCommand } from './verify/command.js';
import { CommandError, ExitCode } from './exit.js';
import { printable } from './printable.js';

function version(): string {
  return (JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8')) as { version: string })
    .version;
}

// Write errors reach the code that wrote. Without these listeners, Node would also print a stack trace.
process.stdout.on('error', () => undefined);
process.stderr.on('error', () => undefined);

try {
  await yargs(process.argv.slice(2))
    .scriptName('wsqlc')
    .locale('en')
    .parserConfiguration({
      'boolean-negation': false,
      'dot-notation': false,
      'camel-case-expansion': false,
      'parse-positional-numbers': false,
    })
    .usage('A compiler for Flink window SQL.\n\nUsage: $0 <command> [options]')
    .command(compileCommand)
    .command(migrateCommand)
    .command(runCommand)
    .command(explainCommand)
    .command(verifyCommand)
    .command(submitCommand)
    .demandCommand(1, 'name a command')
    .recommendCommands()
    .strict()
    .version(version())
    .alias('help', 'h')
    .wrap(Math.min(110, process.stdout.columns || 110))
    .exitProcess(false)
    .fail((message, error) => {
      // yargs gives a message for wrong usage, and only an error for what a command threw.
      throw message
        ? new CommandError(`${message}\nRun "wsqlc --help" or "wsqlc <command> --help" for the usage.`)
        : error;
    })
    .parseAsync();
} catch (error) {
  const message =
    error instanceof CommandError ? error.message : `internal error, which is a fault in wsqlc: ${String(error)}`;
  process.stderr.write(`wsqlc: ${message.split('\n').map(printable).join('\n')}\n`);
  process.exitCode = error instanceof CommandError ? error.exitCode : ExitCode.failure;
}
