import { existsSync, fstatSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import { asIoError } from './io-error.js';

/** The path that stands for standard input. */
export const STANDARD_INPUT = '-';

export interface TableFile {
  /** May be `STANDARD_INPUT`. */
  readonly path: string;
  readonly name: string;
  readonly stats: Stats;
  /** What the folders above it say, as in `day=2024-03-01/part-0`. */
  readonly partition: ReadonlyMap<string, string | null>;
}

/** A table's 'path' on this machine, given the file of its DDL. Undefined for a URL such as s3://. */
export function localPath(path: string, ddlFile: string): string | undefined {
  if (/^file:/i.test(path)) {
    // Flink takes the rest as it stands, but a URL that a program made has escapes.
    const plain = path.replace(/^file:(?:\/\/(?:localhost)?(?=\/)|\/\/)?/i, '').replace(/^\/(?=[A-Za-z]:)/, '');
    if (!isAbsolute(plain)) return localPath(plain, ddlFile);
    const escaped = /^file:\/\/\/[^%]*(?:%(?!2f)[\da-f]{2}[^%]*)+$/i.test(path);
    return escaped && !statSync(plain, { throwIfNoEntry: false }) ? decoded(path, plain) : plain;
  }
  if (/^[a-z][\w+.-]+:\/\//i.test(path)) return undefined;
  if (isAbsolute(path)) return path;
  // Flink itself starts from the working directory.
  const beside = join(dirname(ddlFile), path);
  return !existsSync(beside) && existsSync(path) ? path : beside;
}

function decoded(url: string, fallback: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return fallback;
  }
}

const BY_NAME = (a: string, b: string): number => {
  const [first, second] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0')));
  return Number((first ?? '') > (second ?? '')) - Number((first ?? '') < (second ?? ''));
};

/** The file, or all below the folder, with part-9 before part-10. As in Flink, a name that starts with . or _ is hidden. */
export function filesAt(path: string): TableFile[] {
  if (path === STANDARD_INPUT) return [{ path, name: '<stdin>', stats: fstatSync(0), partition: new Map() }];
  const visited = new Set<string>();
  const walk = (at: string, partition: TableFile['partition']): TableFile[] => {
    try {
      const stats = statSync(at);
      if (!stats.isDirectory()) return [{ path: at, name: at, stats, partition }];
      // A link may lead back up.
      if (visited.has(realpathSync(at))) return [];
      visited.add(realpathSync(at));
      return readdirSync(at)
        .filter((name) => !/^[._]/.test(name))
        .sort(BY_NAME)
        .flatMap((name) => walk(join(at, name), withPartition(partition, at, name)));
    } catch (error) {
      throw asIoError(error, `cannot read ${at}`);
    }
  };
  return walk(path, new Map());
}

function withPartition(partition: TableFile['partition'], folder: string, name: string): TableFile['partition'] {
  const [, key, value] = /^([^=]+)=(.*)$/.exec(name) ?? [];
  if (key === undefined || value === undefined || !statSync(join(folder, name)).isDirectory()) return partition;
  return new Map(partition).set(unescape(key), value === '__DEFAULT_PARTITION__' ? null : unescape(value));
}
