import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { GatewayError } from '../client/errors.js';

const ARTIFACTS = [
  'flink-clients',
  'flink-table-api-java-bridge',
  'flink-table-planner-loader',
  'flink-table-runtime',
  'flink-connector-files',
  'flink-json',
  'flink-csv',
  'flink-sql-gateway',
];

const DOWNLOAD_TIMEOUT_MS = 15 * 60_000;

export interface DownloadOptions {
  readonly signal?: AbortSignal;
  readonly onDownload?: (folder: string) => void;
}

export function cacheFolder(): string {
  return resolve(process.env.WSQLC_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'wsqlc'));
}

/** The folder of jars that a SQL Gateway of this release runs on. Maven fetches them the first time. */
export async function gatewayJars(release: string, { signal, onDownload }: DownloadOptions = {}): Promise<string> {
  if (!/^\d+\.\d+\.\d+$/.test(release)) throw new GatewayError(`${release} is not a release of Flink, as 1.20.3 is`);
  const folder = join(cacheFolder(), `flink-${release}`);
  if (existsSync(folder)) return folder;
  let partial: string | undefined;
  try {
    await mkdir(cacheFolder(), { recursive: true });
    // Renamed into place, so that an interrupted download is never taken for a whole one.
    partial = await mkdtemp(`${folder}.`);
    await writeFile(join(partial, 'pom.xml'), pomOf(release));
    onDownload?.(folder);
    await promisify(execFile)(
      'mvn',
      ['--quiet', '--batch-mode', '-DoutputDirectory=jars', 'dependency:copy-dependencies'],
      {
        cwd: partial,
        signal,
        timeout: DOWNLOAD_TIMEOUT_MS,
        // There mvn is a batch file.
        shell: process.platform === 'win32',
      },
    );
    await rename(join(partial, 'jars'), folder);
  } catch (error) {
    signal?.throwIfAborted();
    // Another process may have finished the same download first.
    if (!existsSync(folder)) throw new GatewayError(`cannot fetch Flink ${release}: ${reasonOf(error)}`);
  } finally {
    if (partial) await rm(partial, { recursive: true, force: true });
  }
  return folder;
}

function reasonOf(error: unknown): string {
  const { code, syscall, killed, stdout, message } = error as NodeJS.ErrnoException & {
    killed?: boolean;
    stdout?: string;
  };
  if (code === 'ENOENT' && syscall?.startsWith('spawn'))
    return 'a local Flink needs Maven, and there is no mvn on the PATH';
  if (killed) return `Maven did not finish within ${DOWNLOAD_TIMEOUT_MS / 60_000} minutes`;
  return /\[ERROR\] (.+)/.exec(stdout ?? '')?.[1] ?? message;
}

function pomOf(release: string): string {
  const dependency = (artifact: string): string =>
    `<groupId>org.apache.flink</groupId><artifactId>${artifact}</artifactId><version>${release}</version>`;
  return `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>wsqlc</groupId>
  <artifactId>local-flink</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
${ARTIFACTS.map((artifact) => `    <dependency>${dependency(artifact)}</dependency>`).join('\n')}
  </dependencies>
</project>
`;
}
