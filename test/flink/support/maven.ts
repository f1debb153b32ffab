import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../../src/flink/local/jars.js';

/** The jar that holds Flink's own plan tests. */
export function planTestJar(version: string): string {
  const folder = join(cacheFolder(), `plan-tests-${version}`);
  const jar = join(folder, `flink-table-planner_2.12-${version}-tests.jar`);
  if (existsSync(folder)) return jar;
  // Renamed into place, so that an interrupted download is never taken for a whole one.
  const partial = `${folder}.${process.pid}`;
  mkdirSync(partial, { recursive: true });
  try {
    const artifact = `-Dartifact=org.apache.flink:flink-table-planner_2.12:${version}:jar:tests`;
    execFileSync('mvn', ['--quiet', '--batch-mode', `-DoutputDirectory=${partial}`, artifact, 'dependency:copy']);
    renameSync(partial, folder);
  } catch (cause) {
    const output = (cause as { stdout?: Buffer }).stdout ?? '';
    throw new Error(`Could not get Flink's plan tests. These tests need Java 17 and Maven.\n${output}`, { cause });
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return jar;
}
