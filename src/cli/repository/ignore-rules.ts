import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';

/** The patterns of one ignore file, and those of the folders above it. */
export interface IgnoreRules {
  /** Absolute, and ends in a separator. */
  readonly folder: string;
  readonly patterns: Ignore;
  readonly outer?: IgnoreRules;
}

export function withIgnoreFile(
  outer: IgnoreRules | undefined,
  folder: string,
  file = '.gitignore',
): IgnoreRules | undefined {
  try {
    const patterns = ignore({ ignorecase: false, allowRelativePaths: true });
    patterns.add(readFileSync(join(folder, file), 'utf8'));
    return { folder: join(folder, sep), patterns, outer };
  } catch {
    // Git too goes on without an ignore file that it cannot read.
    return outer;
  }
}

/** The rules that reach a folder from above, up to the root of its Git repository. */
export function rulesAbove(folder: string): IgnoreRules | undefined {
  const above: string[] = [];
  let root = folder;
  while (!existsSync(join(root, '.git'))) {
    if (dirname(root) === root) return undefined;
    root = dirname(root);
    above.unshift(root);
  }
  const excluded = withIgnoreFile(undefined, root, '.git/info/exclude');
  const rules = above.reduce((outer, parent) => withIgnoreFile(outer, parent), excluded);
  // The user asked for this folder by name, so a rule that hides all of it does not count.
  return folder !== root && isIgnored(rules, folder, true) ? undefined : rules;
}

/** The nearest ignore file that speaks of the path decides. */
export function isIgnored(rules: IgnoreRules | undefined, path: string, isFolder: boolean): boolean {
  for (let level = rules; level; level = level.outer) {
    const relative = path.slice(level.folder.length).replaceAll(sep, '/');
    const { ignored, unignored } = level.patterns.test(isFolder ? `${relative}/` : relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The paths, from the folder, that Git tracks though a rule ignores them. None outside a repository, or with no Git. */
export function trackedButIgnored(folder: string): string[] {
  // A repository's own configuration can name a monitor, which is a program that Git would run.
  const args = ['-c', 'core.fsmonitor=', 'ls-files', '-z', '--cached', '--ignored', '--exclude-standard'];
  // In a hook these name the repository of the commit, which may be another.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const { status, stdout } = spawnSync('git', args, { cwd: folder, env, encoding: 'utf8', maxBuffer: Infinity });
  return status === 0 ? stdout.split('\0').filter(Boolean) : [];
}
