import { runToEnd } from '../exit.js';
import type { CompileArguments } from './command.js';
import { runCompile } from './handler.js';

export function runPlain(args: CompileArguments): Promise<void> {
  return runToEnd(async () => {
    process.exitCode = await runCompile(args);
  });
}
