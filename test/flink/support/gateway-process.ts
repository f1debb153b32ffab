import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gatewayJars } from './maven.js';

export interface RunningGateway {
  readonly url: string;
  stop(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
const START_TIMEOUT_MS = 120_000;

/** Starts Flink's SQL Gateway on loopback. Its jobs run inside the same process. */
export async function startGateway(version: string): Promise<RunningGateway> {
  const jars = gatewayJars(version);
  const port = await freePort();
  const home = mkdtempSync(join(tmpdir(), 'wsqlc-flink-'));
  // Flink before 1.19 reads only the second name.
  writeFileSync(join(home, /^1\.1[0-8]\./.test(version) ? 'flink-conf.yaml' : 'config.yaml'), configuration(port));
  const java = spawn(
    'java',
    [
      '--add-opens=java.base/java.util=ALL-UNNAMED',
      '--add-opens=java.base/java.lang=ALL-UNNAMED',
      // The jobs are tiny, so the optimising compiler costs more than it saves.
      '-XX:TieredStopAtLevel=1',
      '-XX:ReservedCodeCacheSize=512m',
      '-XX:+UseSerialGC',
      '-Xmx2g',
      '-Duser.timezone=UTC',
      '-Dfile.encoding=UTF-8',
      `-Djava.io.tmpdir=${home}`,
      '-cp',
      join(jars, '*'),
      resolve('test/flink/support/LocalFlink.java'),
    ],
    { env: { ...process.env, FLINK_CONF_DIR: home }, stdio: ['pipe', 'ignore', 'pipe'] },
  );
  let log = '';
  java.stderr.on('data', (chunk) => (log = (log + chunk).slice(-4000)));
  let running = true;
  const ended = new Promise<void>((done) => {
    java.on('error', (error) => (log += error.message));
    java.on('close', () => {
      running = false;
      done();
    });
  });
  const stop = async () => {
    java.kill('SIGKILL');
    await ended;
    rmSync(home, { recursive: true, force: true });
  };

  const url = `http://${LOOPBACK}:${port}`;
  for (const deadline = Date.now() + START_TIMEOUT_MS; running && Date.now() < deadline; await sleep(200)) {
    const answer = await fetch(`${url}/v1/info`, { signal: AbortSignal.timeout(2000) }).catch(() => undefined);
    if (answer?.ok) return { url, stop };
  }
  await stop();
  throw new Error(`The SQL Gateway of Flink ${version} did not start. These tests need Java 17.\n${log}`);
}

function configuration(port: number): string {
  return Object.entries({
    'execution.target': 'remote',
    'taskmanager.memory.managed.size': '2g',
    'taskmanager.memory.network.min': '256m',
    'taskmanager.memory.network.max': '256m',
    'sql-gateway.endpoint.rest.address': LOOPBACK,
    'sql-gateway.endpoint.rest.bind-address': LOOPBACK,
    'sql-gateway.endpoint.rest.port': port,
    'rest.address': LOOPBACK,
    'rest.bind-address': LOOPBACK,
    'jobmanager.bind-host': LOOPBACK,
    'taskmanager.bind-host': LOOPBACK,
    // With these two, a watermark follows every row, so late rows have one repeatable fate.
    'parallelism.default': 1,
    'pipeline.auto-watermark-interval': 0,
  })
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('');
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
