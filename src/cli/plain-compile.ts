import type { CompileArguments } from './compile/command.js';
import { runCompile } from './compile/handler.js';
import { runToEnd } from './exit.js';

export function runPlainCompile(args: CompileArguments): Promise<void> {
  return runToEnd(async () => {
    process.exitCode = await runCompile(args);
  });
}
