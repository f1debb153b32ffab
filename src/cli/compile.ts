import { groupWindow } from '../../rules/group-window/index.js';
import { compileScript } from '../compile.js';
import { OptionError, resolveOptions, type ResolvedOptions } from '../options.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { CompileArguments } from './compile-command.js';
import { CommandError, ExitCode } from './exit.js';
import { readSource, STANDARD_STREAM, TooLargeError, writeResult, type SourceFile } from './files.js';

const SAVEPOINT_NOTE =
  'note: a savepoint does not carry open windows from a group window over to a TVF aggregate, because the two keep\n' +
  '      different state. Start the new job from a position before its oldest open window.\n';

export async function runCompile(args: CompileArguments): Promise<number> {
  const options = optionsOf(args);
  const paths = [args.file, ...(args.schema ?? [])];
  if (paths.filter((path) => path === STANDARD_STREAM).length > 1)
    throw new CommandError('only one file can come from standard input');
  if (args.output === '') throw new CommandError('--output needs a file name');

  let script: SourceFile;
  const schemas: SourceFile[] = [];
  try {
    script = await readSource(args.file);
    for (const path of args.schema ?? []) schemas.push(await readSource(path));
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    await report([error.diagnostic], () => ({ name: error.fileName, text: '' }));
    return ExitCode.sqlErrors;
  }

  const { output, diagnostics, applied } = compileScript(script.text, {
    ...options,
    schemas: schemas.map(({ text }) => text),
  });
  const failed = diagnostics.some(({ severity }) => severity === 'error');
  const target = args.output ?? STANDARD_STREAM;
  // A build must not pick up a file that is only partly compiled.
  const withheld = failed && target !== STANDARD_STREAM;
  try {
    if (!withheld) await writeResult(target, script.encode(output));
  } finally {
    await report(diagnostics, ({ schemaIndex }) => schemas[schemaIndex ?? -1] ?? script);
  }
  if (withheld) process.stderr.write('note: the output file was not written, because of the errors above.\n');
  else if (applied.has(groupWindow.id)) process.stderr.write(SAVEPOINT_NOTE);
  return failed ? ExitCode.sqlErrors : ExitCode.success;
}

function optionsOf({ flink, mode, grouping, 'time-zone': timeZone }: CompileArguments): ResolvedOptions {
  try {
    return resolveOptions({ flink, mode, grouping, timeZone });
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    throw new CommandError(
      `--${error.option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}: ${error.problem}`,
    );
  }
}

async function report(
  diagnostics: readonly Diagnostic[],
  fileOf: (diagnostic: Diagnostic) => Pick<SourceFile, 'name' | 'text'>,
): Promise<void> {
  if (!diagnostics.length) return;
  const { renderDiagnostics } = await import('./pretty-reporter.js');
  process.stderr.write(renderDiagnostics(diagnostics, fileOf));
}
