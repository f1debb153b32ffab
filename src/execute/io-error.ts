import { NotTextError } from '../source/encoding.js';

/** A source cannot be read, or a sink takes no more. It is no fault of the rows or the query. */
export class IoError extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'no space is left on the device',
};

/** Puts a failed read or write in plain words. Any other error is given back as it is. */
export function asIoError(error: unknown, action: string): unknown {
  const code = codeOf(error);
  if (code === undefined && !(error instanceof NotTextError)) return error;
  return new IoError(`${action}: ${REASONS[code ?? ''] ?? (error as Error).message}`);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
