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
