import { OptionError, resolveOptions, type CompileOptions, type ResolvedOptions } from '../options.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { CommandError } from './exit.js';
import { readSource, STANDARD_STREAM, type SourceFile } from './files.js';
import type { ScriptFlags } from './script-flags.js';

/** The options that the flags give, with the schema files read. */
export interface Setup {
  readonly options: ResolvedOptions;
  readonly schemas: readonly SourceFile[];
}

export interface ScriptInput extends Setup {
  readonly script: SourceFile;
}

type Flags = ScriptFlags & Pick<CompileOptions, 'grouping'>;

export async function readSetup(flags: Flags): Promise<Setup> {
  const options = optionsOf(flags);
  const schemas: SourceFile[] = [];
  for (const path of flags.schema ?? []) schemas.push(await readSource(path));
  return { options: { ...options, schemas: schemas.map(({ text }) => text) }, schemas };
}

export async function readScript(path: string, flags: Flags): Promise<ScriptInput> {
  if (path === STANDARD_STREAM && flags.schema?.includes(STANDARD_STREAM))
    throw new CommandError('only one file can come from standard input');
  return { ...(await readSetup(flags)), script: await readSource(path) };
}

function optionsOf({ flink, mode, grouping, 'time-zone': timeZone }: Flags): ResolvedOptions {
  try {
    return resolveOptions({ flink, mode, grouping, timeZone });
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    throw new CommandError(
      `--${error.option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}: ${error.problem}`,
    );
  }
}

/** Prints diagnostics to standard error. Returns whether one is an error. */
export async function report(diagnostics: readonly Diagnostic[], { script, schemas }: ScriptInput): Promise<boolean> {
  if (!diagnostics.length) return false;
  const { renderDiagnostics } = await import('./pretty-reporter.js');
  process.stderr.write(renderDiagnostics(diagnostics, ({ schemaIndex }) => schemas[schemaIndex ?? -1] ?? script));
  return diagnostics.some(({ severity }) => severity === 'error');
}
