import { resolveConfig, type Options } from 'prettier';
import { GENERATED_HEADER } from '../../codegen/module.js';
import { compileScript } from '../../compiler/compile-script.js';
import { formatModule, generateModule } from '../../compiler/pipeline-module.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { CommandError } from '../exit.js';
import type { ScriptInput } from '../script-input.js';
import { headerLines } from './header.js';
import { shown, type Job } from './jobs.js';

export interface Rendered {
  /** Absent if there is an error. */
  readonly bytes?: Buffer;
  readonly diagnostics: readonly Diagnostic[];
}

export function render(job: Job, input: ScriptInput, configPath: string): Rendered | Promise<Rendered> {
  const header = headerLines(configPath, job.input, job.output);
  return job.step.target === 'sql' ? renderSql(input, header) : renderModule(job, input, header);
}

function renderSql({ script, options }: ScriptInput, header: readonly string[]): Rendered {
  const { output, diagnostics } = compileScript(script.text, options);
  if (hasError(diagnostics)) return { diagnostics };
  const text = commented(header, '--', output) + output.replace(/^\uFEFF/, '');
  // A code page is only a guess, so its bytes are kept. UTF-16 is certain, and would hide the header.
  const isWide = script.encode('\n').length > 1;
  return { bytes: isWide ? Buffer.from(text) : Buffer.from(script.encode(text)), diagnostics };
}

async function renderModule(job: Job, { script, options }: ScriptInput, header: readonly string[]): Promise<Rendered> {
  const { target, runtime } = job.step;
  const { output, diagnostics } = generateModule(script.text, options, {
    target: target === 'js' ? 'js' : 'ts',
    runtime: target === 'types' ? 'import' : runtime,
  });
  if (hasError(diagnostics)) return { diagnostics };
  const code = await formatted(output.slice(GENERATED_HEADER.length), job);
  return { bytes: Buffer.from(commented(header, '//', code) + code), diagnostics };
}

/** Formatting takes most of a build's time, and `--watch` need not repeat it. */
const lastFormatted = new Map<string, { readonly key: string; readonly code: string }>();

async function formatted(module: string, { step: { target }, output }: Job): Promise<string> {
  try {
    // What prettier itself would use, so that `prettier --check` passes the output.
    const style: Options = { printWidth: 80, ...(await resolveConfig(output, { editorconfig: true })) };
    const key = JSON.stringify([style, module]);
    const last = lastFormatted.get(output);
    if (last?.key === key) return last.code;
    const source = target === 'types' ? await (await import('./declarations.js')).declarationsOf(module) : module;
    const code = await formatModule(source, target === 'js' ? 'js' : 'ts', { ...style, requirePragma: false });
    lastFormatted.set(output, { key, code });
    return code;
  } catch (error) {
    throw new CommandError(`cannot format ${shown(output)} with the project's prettier settings: ${messageOf(error)}`);
  }
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function hasError(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** With the line ends of the text that follows. */
function commented(lines: readonly string[], opener: string, following: string): string {
  const lineEnd = /\r\n?|\n/.exec(following)?.[0] ?? '\n';
  return lines.map((line) => `${opener} ${line}${lineEnd}`).join('');
}
