import { CommandError } from '../exit.js';
import { STANDARD_STREAM } from '../files.js';
import { configPathOf } from '../script-input.js';
import { buildOnce, readBuildConfig } from './build-once.js';
import type { BuildArguments } from './arguments.js';
import { watch } from './watch.js';

export async function runBuild(args: BuildArguments): Promise<number> {
  if (args.schema?.includes(STANDARD_STREAM)) throw new CommandError('build takes schemas from files only');
  if (!args.watch) return buildOnce(args);
  // A broken config can be mended while it is watched, but with none there is no project to watch.
  const config = configPathOf(args) ?? (await readBuildConfig(args)).path;
  return watch({ ...args, config });
}
