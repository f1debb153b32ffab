import { createReadStream } from 'node:fs';
import { access, constants, stat, writeFile } from 'node:fs/promises';
import { decode, NotTextError, type DecodedText } from '../source/encoding.js';
import { formatCount, LIMITS } from '../source/limits.js';
import { CommandError, ExitCode } from './exit.js';

export const STANDARD_STREAM = '-';

/** No encoding needs more than four bytes for a character, so a longer file is past the limit without being decoded. */
const MOST_BYTES = LIMITS.characters * 4;

export interface SourceFile extends DecodedText {
  readonly name: string;
}

export async function readSource(path: string): Promise<SourceFile> {
  const name = path === STANDARD_STREAM ? '<stdin>' : path;
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (path === STANDARD_STREAM
      ? process.stdin
      : createReadStream(path, { highWaterMark: 1 << 20 })) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > MOST_BYTES) {
        throw new CommandError(
          `${name} is past the limit of ${formatCount(LIMITS.characters)} characters; split it into several files`,
          ExitCode.sqlErrors,
        );
      }
      chunks.push(chunk);
    }
    return { name, ...(await decode(Buffer.concat(chunks))) };
  } catch (error) {
    throw explained(error, `cannot read ${name}`);
  }
}

/** A file is replaced in one step, so a failure leaves the old one whole. */
export async function writeResult(path: string, bytes: Uint8Array): Promise<void> {
  try {
    if (path === STANDARD_STREAM) return await writeToStandardOutput(bytes);
    const existing = await stat(path).catch(() => undefined);
    // A device or a pipe must be written to, and not replaced.
    if (existing && !existing.isFile()) return await writeFile(path, bytes);
    if (existing) await access(path, constants.W_OK);
    const { default: writeFileAtomic } = await import('write-file-atomic');
    await writeFileAtomic(path, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    // A reader that stops early, as `head` does, has all that it wanted.
    if (codeOf(error) !== 'EPIPE')
      throw explained(error, `cannot write ${path === STANDARD_STREAM ? 'to standard output' : path}`);
  }
}

function writeToStandardOutput(bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())));
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'no space is left on the device',
};

/** Turns a failed read or write into a plain message. Any other error is given back as it is. */
export function explained(error: unknown, action: string): unknown {
  const code = codeOf(error);
  if (code === undefined && !(error instanceof NotTextError)) return error;
  return new CommandError(`${action}: ${REASONS[code ?? ''] ?? (error as Error).message}`);
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
