import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { MAIN } from '../support/command.js';

/** Starts the built command without blocking, so that a mock in this process can answer it. */
export function start(args: string[], { cwd, env }: { cwd?: string; env?: Record<string, string> } = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], {
    cwd,
    env: { ...process.env, WSQLC_GATEWAY: '', WSQLC_GATEWAY_HEADERS: '', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

export async function until(holds: () => unknown): Promise<void> {
  while (!(await holds())) await new Promise((resolve) => setTimeout(resolve, 20));
}
