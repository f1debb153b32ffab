import { clearConfigCache } from 'prettier';
import type { BuildStep, Config } from '../../config/config.js';
import { CONFIG_NAME } from '../../config/find.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { CommandError, ExitCode, reportFailure } from '../exit.js';
import { readSource } from '../files.js';
import { printable } from '../printable.js';
import { readConfig, report, setupOf, type ScriptInput, type Setup } from '../script-input.js';
import type { BuildArguments } from './arguments.js';
import { LEAST_CONFIG } from './least-config.js';
import { jobsOf, shown, type Job } from './jobs.js';
import { orphansOf } from './orphans.js';
import { removeOutput, stateOf, writeOutput } from './outputs.js';
import { render } from './render.js';

export async function readBuildConfig(args: BuildArguments): Promise<Config> {
  const config = await readConfig(args);
  if (!config)
    throw new CommandError(`build needs a ${CONFIG_NAME}, here or in a folder above, such as\n${LEAST_CONFIG}`);
  if (!config.steps.length) throw new CommandError(`${config.path} lists nothing to build; add, say,\n${LEAST_CONFIG}`);
  return config;
}

/** Builds or checks every output, and returns the exit code. One file's failure does not stop the others. */
export async function buildOnce(args: BuildArguments): Promise<number> {
  const config = await readBuildConfig(args);
  const jobs = jobsOf(config, [...config.schemaPaths, ...(args.schema ?? [])]);
  await clearConfigCache();
  const build = new Build(config, args.check === true);
  for (const step of config.steps) {
    const setup = await setupOf({ ...args, flink: args.flink ?? step.flink, grouping: step.grouping }, config);
    const own = jobs.filter((job) => job.step === step);
    if (!own.length) warnOfNoInput(step, config);
    for (const job of own) await build.make(job, setup);
  }
  // An orphan may be the last good output of a file that was renamed.
  if (!build.failures) for (const path of orphansOf(config, jobs)) await build.remove(path);
  return build.finish();
}

function warnOfNoInput({ inputs }: BuildStep, { path }: Config): void {
  process.stderr.write(`warning: ${printable(`${path}: no SQL file matches ${inputs.join(', ')}`)}\n`);
}

class Build {
  failures = 0;
  private changed = 0;
  private current = 0;
  private exitCode: number = ExitCode.success;
  private readonly reported = new Set<string>();

  constructor(
    private readonly config: Config,
    private readonly checking: boolean,
  ) {}

  async make(job: Job, setup: Setup): Promise<void> {
    try {
      const input = { ...setup, script: await readSource(shown(job.input)) };
      const { bytes, diagnostics } = await render(job, input, this.config.path);
      await this.reportOnce(diagnostics, input);
      if (!bytes) return this.fail(ExitCode.sqlErrors);
      const state = await stateOf(job.output, bytes);
      if (state === 'current') {
        this.current++;
        return;
      }
      if (!this.checking) await writeOutput(job.output, bytes);
      this.announce(this.checking ? state : 'wrote', job.output);
    } catch (error) {
      this.fail(reportFailure(error));
    }
  }

  async remove(path: string): Promise<void> {
    if (!this.checking) await removeOutput(path);
    this.announce(this.checking ? 'orphaned' : 'removed', path);
  }

  finish(): number {
    const outOfDate = this.checking && this.changed > 0;
    const counts = [
      ...(this.changed ? [`${this.changed} ${this.checking ? 'out of date' : 'changed'}`] : []),
      `${this.current} up to date`,
      ...(this.failures ? [`${this.failures} not built because of errors`] : []),
    ];
    process.stdout.write(`Outputs: ${counts.join(', ')}.${outOfDate ? ' Run "wsqlc build".' : ''}\n`);
    return Math.max(this.exitCode, outOfDate ? ExitCode.sqlErrors : ExitCode.success);
  }

  /** A schema is read for every file, and a file for every target. */
  private async reportOnce(diagnostics: readonly Diagnostic[], input: ScriptInput): Promise<void> {
    const isNew = (diagnostic: Diagnostic): boolean => {
      const key = JSON.stringify([diagnostic.schemaIndex ?? input.script.name, diagnostic]);
      return this.reported.size < this.reported.add(key).size;
    };
    await report(diagnostics.filter(isNew), input);
  }

  private announce(verb: string, path: string): void {
    this.changed++;
    process.stdout.write(`${verb} ${printable(shown(path))}\n`);
  }

  private fail(exitCode: number): void {
    this.failures++;
    this.exitCode = Math.max(this.exitCode, exitCode);
  }
}
