import { dirname, join, parse, relative, resolve } from 'node:path';
import type { BuildStep, Config, Target } from '../../config/config.js';
import { CommandError } from '../exit.js';
import { inputsOf, type Input } from './inputs.js';

/** One output to make. Its paths are absolute. */
export interface Job {
  readonly step: BuildStep;
  readonly input: string;
  readonly output: string;
}

/** TypeScript looks for the types of `./revenue.sql` in revenue.d.sql.ts. */
export const EXTENSIONS: Readonly<Record<Target, string>> = { ts: '.ts', js: '.js', types: '.d.sql.ts', sql: '.sql' };

export function jobsOf(config: Config, schemaPaths: readonly string[]): Job[] {
  const jobs = config.steps.flatMap((step) =>
    inputsOf(step, config, schemaPaths).map((input) => ({
      step,
      input: input.path,
      output: outputOf(input, step, config),
    })),
  );
  // On Windows and macOS, names that differ only in case are one file.
  const byOutput = new Map<string, Job>();
  for (const job of jobs) {
    const other = byOutput.get(job.output.toLowerCase());
    if (other) {
      throw new CommandError(
        `${config.path}: ${shown(job.output)} would be made twice, from ${shown(other.input)} and from ` +
          `${shown(job.input)}; give each its own "outDir"`,
      );
    }
    byOutput.set(job.output.toLowerCase(), job);
  }
  return jobs;
}

export function outDirOf({ outDir }: BuildStep, config: Config): string | undefined {
  return outDir && resolve(dirname(config.path), outDir);
}

/** A path as messages give it. */
export function shown(path: string): string {
  return relative('.', path);
}

function outputOf({ path, subpath }: Input, step: BuildStep, config: Config): string {
  const outDir = outDirOf(step, config);
  const { dir, name } = parse(outDir ? join(outDir, subpath) : path);
  const output = join(dir, name + EXTENSIONS[step.target]);
  return step.target === 'sql' && dir === dirname(path) ? join(dir, `${name}.flink.sql`) : output;
}
