import { closeSync, constants, createReadStream, openSync, readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { STANDARD_INPUT, type TableFile } from './table-files.js';

/** Small enough to stay in the processor's cache between being read and being parsed. */
const CHUNK_BYTES = 128 * 1024;

/** More of it may come at any time. */
export function isLive({ stats }: TableFile): boolean {
  return !stats.isFile();
}

/** Each chunk holds only until the next is asked for. The signal lets go of a pipe that is still open. */
export async function* chunksOf(file: TableFile, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  if (isLive(file)) {
    const stream = await liveStream(file);
    signal.addEventListener('abort', () => stream.destroy());
    if (signal.aborted) stream.destroy();
    yield* stream;
    return;
  }
  const descriptor = file.path === STANDARD_INPUT ? 0 : openSync(file.path, 'r');
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let size; (size = readSync(descriptor, chunk)) > 0;) yield chunk.subarray(0, size);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

async function liveStream({ path, stats }: TableFile): Promise<Readable> {
  if (path === STANDARD_INPUT) return process.stdin;
  if (!stats.isFIFO()) return createReadStream(path);
  // A file stream would wait in a thread, which keeps the process from ending. Only Linux lets the open not wait too.
  const { Socket } = await import('node:net');
  const flags = constants.O_RDONLY | (process.platform === 'linux' ? constants.O_NONBLOCK : 0);
  return new Socket({ fd: openSync(path, flags), readable: true, writable: false });
}
