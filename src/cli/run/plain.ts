import { runToEnd } from '../exit.js';
import type { RunArguments } from './command.js';
import { runScript } from './handler.js';

export function runPlain(args: RunArguments): Promise<void> {
  return runToEnd(async () => {
    process.exitCode = await runScript(args);
  });
}
