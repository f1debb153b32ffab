import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));

// Loading them adds to the start of every process, which would flatter a ratio.
delete process.env.NODE_EXTRA_CA_CERTS;

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

export async function secondsOf(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs the contenders in turn, round after round, so that a slow moment hits them all. Gives each one's median time. */
export async function sideBySide(contenders, rounds = ROUNDS) {
  const times = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) times[index].push(await secondsOf(contender));
  }
  return times.map(median);
}

/** Runs Node to its end, with standard output going to a file. Gives standard error. */
export function node(args, { output = devNull, statuses = [0], cwd } = {}) {
  const descriptor = openSync(output, 'w');
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd,
    stdio: ['ignore', descriptor, 'pipe'],
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  closeSync(descriptor);
  if (!statuses.includes(status))
    throw new Error(`node ${args.join(' ')} exited with ${status}:\n${stderr.slice(0, 2000)}`);
  return stderr;
}

export function wsqlc(args, options) {
  return node([MAIN, ...args], options);
}

export function peakMegabytes(args) {
  const reporter = fileURLToPath(new URL('./report-peak.cjs', import.meta.url));
  return Number(/peak (\d+)/.exec(node(['--require', reporter, MAIN, ...args]))[1]) / 1024;
}

export function printRow(what, ratio, detail) {
  console.log(`| ${what} | ${ratio.toFixed(ratio < 10 ? 2 : 1)} | ${detail} |`);
}

export function rate(rows, seconds) {
  return `${(rows / seconds / 1e6).toFixed(2)} M rows/s`;
}
