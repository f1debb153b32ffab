import { mkdir, readFile, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { CommandError } from '../exit.js';
import { explained, writeResult } from '../files.js';
import { headerOf } from './header.js';
import { shown } from './jobs.js';

export type OutputState = 'current' | 'stale' | 'missing';

/** Throws if a file that wsqlc did not write is in the way. */
export async function stateOf(path: string, wanted: Buffer): Promise<OutputState> {
  let existing: Buffer;
  try {
    existing = await readFile(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return 'missing';
    throw explained(error, `cannot read ${shown(path)}`);
  }
  if (existing.equals(wanted)) return 'current';
  if (!existing.length || headerOf(path, existing)) return 'stale';
  throw new CommandError(
    `${shown(path)} is in the way of an output, and does not start with wsqlc's header; move it, or change "outDir"`,
  );
}

export async function writeOutput(path: string, bytes: Buffer): Promise<void> {
  await mkdir(dirname(path), { recursive: true }).catch((error: unknown) => {
    throw explained(error, `cannot make the folder ${shown(dirname(path))}`);
  });
  await writeResult(shown(path), bytes);
}

export async function removeOutput(path: string): Promise<void> {
  await rm(path, { force: true }).catch((error: unknown) => {
    throw explained(error, `cannot remove ${shown(path)}`);
  });
}
