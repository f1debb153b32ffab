import { statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { escapePath, globSync, isDynamicPattern } from 'tinyglobby';
import type { BuildStep, Config } from '../../config/config.js';
import { findConfig } from '../../config/find.js';
import { CommandError } from '../exit.js';
import { headerOf } from './header.js';

export interface Input {
  /** Absolute. */
  readonly path: string;
  /** Its path below the folder that its pattern starts in, which its output keeps below `outDir`. */
  readonly subpath: string;
}

/** A step's SQL files, in a fixed order. Schemas, generated files and other projects' files count only if named. */
export function inputsOf(step: BuildStep, config: Config, schemaPaths: readonly string[]): Input[] {
  const root = resolve(dirname(config.path));
  const schemas = new Set(schemaPaths.map((path) => resolve(path)));
  const excluded = step.inputs.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  const ignore = ['**/node_modules', ...excluded];
  const found = new Map<string, Input>();
  const add = (path: string, base: string): unknown =>
    found.has(path) || found.set(path, { path, subpath: relative(base, path) });

  for (const pattern of step.inputs.filter((written) => !written.startsWith('!'))) {
    const named = resolve(root, pattern);
    const kind = kindOf(named);
    if (kind === 'file') {
      add(named, dirname(named));
      continue;
    }
    if (!kind && !isDynamicPattern(pattern))
      throw new CommandError(`${config.path}: the input ${JSON.stringify(pattern)} is no file, folder or glob`);
    const base = kind ? named : baseOf(root, pattern);
    const glob = kind ? `${escapePath(pattern)}/**/*.sql` : pattern;
    const owners = [findConfig(base), resolve(config.path)];
    for (const path of globSync(glob, { cwd: root, ignore, absolute: true }).sort()) {
      const file = resolve(path);
      const isOurs = /\.sql$/i.test(file) && owners.includes(findConfig(dirname(file)));
      if (isOurs && !schemas.has(file) && !headerOf(file)) add(file, base);
    }
  }
  return [...found.values()];
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

function baseOf(root: string, pattern: string): string {
  const folders = pattern.split('/').slice(0, -1);
  const firstWildcard = folders.findIndex((folder) => isDynamicPattern(folder));
  const fixed = firstWildcard < 0 ? folders : folders.slice(0, firstWildcard);
  return resolve(root, pattern.startsWith('/') ? '/' : '.', join(...fixed));
}
