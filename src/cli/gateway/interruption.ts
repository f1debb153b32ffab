import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Under npx or `npm run`, one Ctrl-C arrives twice: from the terminal, and as npm passes it on. */
const ECHO_MS = 1000;

/**
 * Turns Ctrl-C into an abort, so that `work` can close what it opened. The process then ends with the signal's usual
 * code. A later Ctrl-C ends it at once.
 */
export async function interruptible(work: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const controller = new AbortController();
  let code = 0;
  let firstAt = 0;
  const interrupt = (name: (typeof SIGNALS)[number]): void => {
    if (code && performance.now() - firstAt > ECHO_MS) process.exit(code);
    if (code) return;
    firstAt = performance.now();
    code = 128 + constants.signals[name];
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } catch (error) {
    if (!code) throw error;
    // Rows that a stalled reader has not taken would keep the process alive.
    return process.exit(code);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
