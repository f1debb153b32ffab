import { groupWindow } from '../../../rules/group-window/index.js';
import { compileScript } from '../../compile.js';
import { CommandError, ExitCode } from '../exit.js';
import { STANDARD_STREAM, writeResult } from '../files.js';
import { SAVEPOINT_NOTE } from '../savepoint-note.js';
import { readScript, report } from '../script-input.js';
import type { CompileArguments } from './command.js';

export async function runCompile(args: CompileArguments): Promise<number> {
  if (args.output === '') throw new CommandError('--output needs a file name');
  const input = await readScript(args.file, args);
  const { output, diagnostics, applied } = compileScript(input.script.text, input.options);
  const failed = diagnostics.some(({ severity }) => severity === 'error');
  const target = args.output ?? STANDARD_STREAM;
  // A build must not pick up a file that is only partly compiled.
  const withheld = failed && target !== STANDARD_STREAM;
  try {
    if (!withheld) await writeResult(target, input.script.encode(output));
  } finally {
    await report(diagnostics, input);
  }
  if (withheld) process.stderr.write('note: the output file was not written, because of the errors above.\n');
  else if (applied.has(groupWindow.id)) process.stderr.write(SAVEPOINT_NOTE);
  return failed ? ExitCode.sqlErrors : ExitCode.success;
}
