import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { isHost } from '../../hosts/file-kinds.js';
import { decode, NotTextError } from '../../source/encoding.js';
import { formatCount, LIMITS } from '../../source/limits.js';
import { readSource, STANDARD_STREAM, type SourceFile } from '../files.js';
import { failure, walk, type FoundFile, type Skipped } from './walk.js';

export type RepositoryFile = FoundFile & SourceFile;

export interface ReadOptions {
  /** Which of the files found in folders to read. Default: all. */
  readonly wanted?: (name: string) => boolean;
}

const HEAD = Buffer.alloc(16_384);

/** The text files under the paths, one at a time. Reads are synchronous, which is much faster for small files. */
export async function* readRepository(
  paths: readonly string[],
  { wanted }: ReadOptions = {},
): AsyncIterable<RepositoryFile | Skipped> {
  for (const entry of walk(paths.filter((path) => path !== STANDARD_STREAM))) {
    if (entry.kind === 'skipped') yield entry;
    else if (entry.named || (wanted?.(entry.name) ?? true)) {
      const read = await readFile(entry);
      if (read) yield read;
    }
  }
  if (paths.includes(STANDARD_STREAM)) yield { kind: 'file', named: true, ...(await readSource(STANDARD_STREAM)) };
}

async function readFile(file: FoundFile): Promise<RepositoryFile | Skipped | undefined> {
  const { name, named } = file;
  const expectsText = named || isHost(name);
  let bytes: ReturnType<typeof readBytes> | undefined;
  try {
    bytes = named ? undefined : readBytes(name, expectsText);
    if (bytes === 'binary') return undefined;
    if (bytes !== 'huge') return { ...file, ...(await (bytes ? decode(bytes) : readSource(name))) };
    const reason = `${name} was not read: it is past the limit of ${formatCount(LIMITS.characters)} bytes`;
    return { kind: 'skipped', name, reason, failed: false };
  } catch (error) {
    if (!(error instanceof NotTextError)) return failure(name, error);
    // A video is also called .ts, so in a folder only a file that shows some SQL is a failure.
    const failed = bytes instanceof Uint8Array && showsSql(bytes);
    return expectsText ? { ...failure(name, error), failed } : undefined;
  }
}

function showsSql(bytes: Uint8Array): boolean {
  return /\bselect\s|\bgroup\s+by\b/i.test(Buffer.from(bytes).toString('latin1').replaceAll('\0', ''));
}

function readBytes(name: string, expectsText: boolean): Uint8Array | 'binary' | 'huge' {
  const descriptor = openSync(name, 'r');
  try {
    const { size } = fstatSync(descriptor);
    if (!expectsText && looksBinary(HEAD.subarray(0, readSync(descriptor, HEAD, 0, HEAD.length, 0)))) return 'binary';
    return size > LIMITS.characters ? 'huge' : readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** UTF-16 is full of NUL bytes, but has a byte-order mark. */
function looksBinary(head: Buffer): boolean {
  return head.includes(0) && !['fffe', 'feff'].includes(head.toString('hex', 0, 2));
}
