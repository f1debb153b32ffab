import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'wsqlc-tests');

/** The folder of jars that a SQL Gateway of this version runs on. */
export function gatewayJars(version: string): string {
  return download(`flink-${version}`, [
    `--file=${resolve('test/flink/support/pom.xml')}`,
    `-Dflink.version=${version}`,
    'dependency:copy-dependencies',
  ]);
}

/** The jar that holds Flink's own plan tests. */
export function planTestJar(version: string): string {
  const folder = download(`plan-tests-${version}`, [
    `-Dartifact=org.apache.flink:flink-table-planner_2.12:${version}:jar:tests`,
    'dependency:copy',
  ]);
  return join(folder, `flink-table-planner_2.12-${version}-tests.jar`);
}

function download(name: string, goal: string[]): string {
  const folder = join(cache, name);
  if (existsSync(folder)) return folder;
  // Renamed into place, so that an interrupted download is never taken for a whole one.
  const partial = `${folder}.${process.pid}`;
  mkdirSync(partial, { recursive: true });
  try {
    execFileSync('mvn', ['--quiet', '--batch-mode', `-DoutputDirectory=${partial}`, ...goal], { encoding: 'utf8' });
    renameSync(partial, folder);
  } catch (cause) {
    const output = (cause as { stdout?: string }).stdout ?? '';
    throw new Error(`Could not get ${name} from Maven. These tests need Java 17 and Maven.\n${output}`, { cause });
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return folder;
}
