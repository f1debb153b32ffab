import { createReadStream, readFileSync, statSync } from 'node:fs';
import { asIoError, codeOf, IoError } from '../execute/io-error.js';
import { decode, type DecodedText } from '../source/encoding.js';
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
    // Streams cost start-up time, so only what has no known size is read through one.
    const stats = path === STANDARD_STREAM ? undefined : statSync(path);
    if (stats?.isFile()) checkSize(name, stats.size);
    return { name, ...(await decode(stats?.isFile() ? readFileSync(path) : await readStream(path, name))) };
  } catch (error) {
    throw explained(error, `cannot read ${name}`);
  }
}

async function readStream(path: string, name: string): Promise<Buffer> {
  const stream = path === STANDARD_STREAM ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    checkSize(name, (size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkSize(name: string, bytes: number): void {
  if (bytes <= MOST_BYTES) return;
  throw new CommandError(
    `${name} is past the limit of ${formatCount(LIMITS.characters)} characters; split it into several files`,
    ExitCode.sqlErrors,
  );
}

/** A file is replaced in one step, so a failure leaves the old one whole. */
export async function writeResult(path: string, bytes: Uint8Array): Promise<void> {
  try {
    if (path === STANDARD_STREAM) return await writeToStandardOutput(bytes);
    const { access, constants, stat, writeFile } = await import('node:fs/promises');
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

/** Turns a failed read or write into a plain message. Any other error is given back as it is. */
export function explained(error: unknown, action: string): unknown {
  const plain = asIoError(error, action);
  return plain instanceof IoError ? new CommandError(plain.message) : plain;
}
