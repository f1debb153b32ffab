import { existsSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { explained } from '../files.js';
import { isIgnored, rulesAbove, trackedButIgnored, withIgnoreFile, type IgnoreRules } from './ignore-rules.js';

export interface FoundFile {
  readonly kind: 'file';
  readonly name: string;
  /** Whether it was given as a path itself, and not found in a folder. */
  readonly named: boolean;
}

export interface Skipped {
  readonly kind: 'skipped';
  readonly name: string;
  /** A whole sentence, which names the path. */
  readonly reason: string;
  /** Whether it should have been read. */
  readonly failed: boolean;
}

const NEVER_ENTERED = new Set(['.git', '.hg', '.svn', 'node_modules', '.ipynb_checkpoints']);

export function failure(name: string, error: unknown): Skipped {
  return { kind: 'skipped', name, reason: (explained(error, `cannot read ${name}`) as Error).message, failed: true };
}

/** Each file under the paths once, in a fixed order. A path that does not exist is refused before any file is given. */
export function* walk(paths: readonly string[]): Iterable<FoundFile | Skipped> {
  const roots = paths.map((name) => {
    try {
      const stats = statSync(name);
      // A pipe such as /dev/stdin has no real path.
      return { name, real: stats.isFIFO() ? name : realpathSync(name), isFolder: stats.isDirectory() };
    } catch (error) {
      throw explained(error, `cannot read ${name}`);
    }
  });
  const seen = new Set<string>();
  let ignored = 0;
  const isFirstVisit = (real: string): boolean => seen.size < seen.add(real).size;
  const isCovered = (real: string): boolean => roots.some((root) => join(real, sep).startsWith(join(root.real, sep)));

  function* inFolder(folder: string, realFolder: string, outer?: IgnoreRules): Iterable<FoundFile | Skipped> {
    let entries: Dirent[];
    try {
      entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      yield failure(folder, error);
      return;
    }
    const hasRules = entries.some((entry) => entry.name === '.gitignore' && entry.isFile());
    const rules = hasRules ? withIgnoreFile(outer, realFolder) : outer;
    for (const entry of entries) {
      const [name, real] = [join(folder, entry.name), join(realFolder, entry.name)];
      if (NEVER_ENTERED.has(entry.name)) continue;
      if (isIgnored(rules, real, entry.isDirectory())) {
        ignored++;
        continue;
      }
      if (!isFirstVisit(real)) continue;
      if (entry.isDirectory()) yield* (existsSync(join(real, '.git')) ? inRoot : inFolder)(name, real, rules);
      else if (entry.isFile()) yield { kind: 'file', name, named: false };
      else if (entry.isSymbolicLink() && !isCovered(targetOf(name) ?? real)) {
        const reason = `${name} is a link that leads out of the paths given; name it to have it read`;
        yield { kind: 'skipped', name, reason, failed: false };
      }
    }
  }

  /** As in Git, no ignore rule hides a file that is tracked. */
  function* inRoot(folder: string, realFolder: string, outer?: IgnoreRules): Iterable<FoundFile | Skipped> {
    const before = ignored;
    yield* inFolder(folder, realFolder, outer);
    for (const path of ignored > before ? trackedButIgnored(realFolder) : []) {
      const real = join(realFolder, path);
      if (path.split('/').some((part) => NEVER_ENTERED.has(part)) || targetOf(real) !== real) continue;
      if (statSync(real).isFile() && isFirstVisit(real)) yield { kind: 'file', name: join(folder, path), named: false };
    }
  }

  for (const { name, real, isFolder } of roots) {
    if (!isFirstVisit(real)) continue;
    if (isFolder) yield* inRoot(name, real, rulesAbove(real));
    else yield { kind: 'file', name, named: true };
  }
}

function targetOf(link: string): string | undefined {
  try {
    return realpathSync(link);
  } catch {
    return undefined;
  }
}
