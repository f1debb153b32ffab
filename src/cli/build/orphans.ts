import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Config } from '../../config/config.js';
import { headerOf } from './header.js';
import { EXTENSIONS, outDirOf, type Job } from './jobs.js';

/** The files that a build with this config once wrote, and that no job makes now. */
export function orphansOf(config: Config, jobs: readonly Job[]): string[] {
  const ownConfig = resolve(config.path);
  const inOutDirs = new Set(
    config.steps.flatMap((step) => {
      const outDir = outDirOf(step, config);
      return outDir ? filesIn(outDir, `**/*${EXTENSIONS[step.target]}`) : [];
    }),
  );
  // The whole project is searched, since an outDir or a target may have changed.
  const candidates = new Set([...inOutDirs, ...filesIn(dirname(ownConfig), '**/*.{ts,js,sql}')]);
  // If only the case of an input's name changed, the old name may be the very file that was just written.
  const inUse = new Set(jobs.flatMap(({ input, output }) => [input.toLowerCase(), output.toLowerCase()]));

  const isOrphan = (path: string): boolean => {
    const { built, origin } = headerOf(path) ?? {};
    if (!built) return false;
    if (origin && origin.config !== ownConfig && existsSync(origin.config)) return false;
    // Elsewhere, a file that is not where its header says is a copy, such as tsc's.
    return inOutDirs.has(path) || (origin?.config === ownConfig && origin.output === path);
  };
  return [...candidates].filter((path) => !inUse.has(path.toLowerCase()) && isOrphan(path)).sort();
}

function filesIn(cwd: string, pattern: string): string[] {
  const ignore = ['**/node_modules', '**/.git'];
  return globSync(pattern, { cwd, ignore, dot: true, followSymbolicLinks: false }).map((path) => resolve(cwd, path));
}
