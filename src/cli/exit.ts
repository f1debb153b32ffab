import { IoError } from '../execute/io-error.js';
import { printable } from './printable.js';

export const ExitCode = { success: 0, sqlErrors: 1, failure: 2 } as const;

/** Ends a command. Its message is all that the user needs. By default it is wrong usage, or failed I/O. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitCode: number = ExitCode.failure,
  ) {
    super(message);
  }
}

/** Prints what went wrong, never with a stack trace, and returns the exit code for it. */
export function reportFailure(error: unknown): number {
  const isExpected = error instanceof CommandError || error instanceof IoError;
  const message = isExpected ? error.message : `internal error, which is a fault in wsqlc: ${String(error)}`;
  process.stderr.write(`wsqlc: ${message.split('\n').map(printable).join('\n')}\n`);
  return error instanceof CommandError ? error.exitCode : ExitCode.failure;
}

/** Runs the work of the whole process. */
export async function runToEnd(work: () => Promise<void>): Promise<void> {
  // Write errors reach the code that wrote. Without these listeners, Node would also print a stack trace.
  process.stdout.on('error', () => undefined);
  process.stderr.on('error', () => undefined);
  try {
    await work();
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}
