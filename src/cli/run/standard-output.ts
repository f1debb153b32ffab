import { writeSync } from 'node:fs';
import { asIoError, IoError } from '../../execute/io-error.js';

/** Whoever read standard output has gone. */
export class OutputClosed extends IoError {}

const STANDARD_OUTPUT = 1;

/**
 * Gives a function that returns when its text is written. One row may close a million windows, and only a write
 * that blocks can hold them back for a slow reader.
 */
export function standardOutput(): (text: string | Uint8Array) => void {
  if (process.stdout.isTTY) return (text) => void process.stdout.write(Buffer.from(text));
  // Node makes a pipe non-blocking, and has no public way back. Without this one, the loop below polls.
  (process.stdout as { _handle?: { setBlocking?: (blocking: boolean) => void } })._handle?.setBlocking?.(true);
  const neverWoken = new Int32Array(new SharedArrayBuffer(4));
  return (text) => {
    const bytes = typeof text === 'string' ? Buffer.from(text) : text;
    for (let at = 0; at < bytes.length;) {
      try {
        at += writeSync(STANDARD_OUTPUT, bytes, at);
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF') throw new OutputClosed();
        if (code !== 'EAGAIN') throw asIoError(error, 'cannot write to standard output');
        Atomics.wait(neverWoken, 0, 0, 1);
      }
    }
  };
}
