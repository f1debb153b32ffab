import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { clearConfigCache, resolveConfig } from 'prettier';
import { reportFailure } from '../exit.js';
import { buildOnce, readBuildConfig } from './build-once.js';
import type { BuildArguments } from './arguments.js';
import { jobsOf } from './jobs.js';

const LEAST_PAUSE_MS = 150;
/** A large project is looked at less often, so that looking takes at most this share of the time. */
const BUSY_SHARE = 0.05;

/**
 * Builds whenever a source changes, until the process is ended. It polls by name: a watch on a file is lost when an
 * editor renames another over it, and none works across a container's or a network's mount.
 */
export async function watch(args: BuildArguments): Promise<never> {
  let built: string | undefined;
  let previous = await stateOfSources(args);
  for (;;) {
    const started = process.cpuUsage();
    const state = await stateOfSources(args);
    const { user, system } = process.cpuUsage(started);
    // A save may take several steps, between which the file is empty or gone, so the state must hold for two looks.
    if (state === previous && state !== built) {
      built = state;
      await buildOnce(args).catch(reportFailure);
      process.stdout.write('Watching for changes.\n');
    }
    await sleep(state === built ? Math.max(LEAST_PAUSE_MS, (user + system) / 1000 / BUSY_SHARE) : LEAST_PAUSE_MS);
    previous = state;
  }
}

/** A text that changes when anything does that a build reads. */
async function stateOfSources(args: BuildArguments): Promise<string> {
  try {
    const config = await readBuildConfig(args);
    const schemas = [...config.schemaPaths, ...(args.schema ?? [])];
    const jobs = jobsOf(config, schemas);
    await clearConfigCache();
    const styles = await Promise.all(
      jobs.map(({ output }) => resolveConfig(output, { editorconfig: true }).catch(String)),
    );
    return JSON.stringify([config, styles, [...schemas, ...jobs.map(({ input }) => input)].map(stampOf)]);
  } catch (error) {
    // The build will report it, once.
    return String(error);
  }
}

function stampOf(path: string): unknown {
  const stats = statSync(path, { throwIfNoEntry: false });
  return [path, stats?.ino, stats?.size, stats?.mtimeMs, stats?.ctimeMs];
}
