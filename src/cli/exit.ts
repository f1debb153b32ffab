export const ExitCode = { success: 0, sqlErrors: 1, failure: 2 } as const;

/** Wrong usage, or a file that cannot be read or written. Its message is all that the user needs. */
export class CommandError extends Error {}
