import { spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../support/command.js';

/** An install downloads packages and builds wsqlc. */
export const INSTALL_TIMEOUT = 20 * 60_000;

/** Without what `npm run` sets, which would lead a nested npm back to this checkout. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);

export function attempt(cwd: string, [command, ...args]: string[], env: Record<string, string> = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env: { ...ENV, ...env },
    encoding: 'utf8',
  });
  if (error) throw new Error(`these tests need ${command}: ${error.message}`);
  return { status, stdout, output: stdout + stderr };
}

export function run(cwd: string, ...words: string[]): string {
  const { status, stdout, output } = attempt(cwd, words);
  if (status !== 0) throw new Error(`${words.join(' ')} failed:\n${output}`);
  return stdout;
}

export function commitAll(folder: string): void {
  run(folder, 'git', 'init', '--quiet');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-qm',
    'Test',
  );
}

/** A copy of a folder of the working tree, without what git ignores. */
export function copyOf(folder: string): string {
  const copy = folderWith({});
  const names = run(folder, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const name of names) if (name && existsSync(join(folder, name))) cpSync(join(folder, name), join(copy, name));
  return copy;
}

/** A git repository of the working tree, so that changes are tested before they are committed. */
export function repository(): string {
  const copy = copyOf('.');
  commitAll(copy);
  return copy;
}
