import type { CompileArguments } from './compile/command.js';

const FLAGS = new Map([
  ['-o', 'output'],
  ...['output', 'flink', 'schema', 'time-zone', 'config', 'mode', 'grouping'].map(
    (name) => [`--${name}`, name] as const,
  ),
]);

const CHOICES: Readonly<Record<string, readonly string[]>> = {
  mode: ['streaming', 'batch'],
  grouping: ['sets', 'union', 'keep'],
};

/**
 * Reads the usual `compile FILE [--flag VALUE]…`, for which loading yargs would take longer than the work.
 * Anything else, and so every mistake, gives undefined and is left to yargs.
 */
export function plainCompileArguments([command, ...words]: readonly string[]): CompileArguments | undefined {
  if (command !== 'compile') return undefined;
  const values: Record<string, string> = {};
  const schema: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const name = FLAGS.get(words[index] ?? '') ?? 'file';
    const value = words[name === 'file' ? index : ++index];
    if (!isPlain(value) || name in values || CHOICES[name]?.includes(value) === false) return undefined;
    if (name === 'schema') schema.push(value);
    else values[name] = value;
  }
  return values.file === undefined ? undefined : { ...values, file: values.file, ...(schema.length && { schema }) };
}

/** yargs strips quotes, and takes the word help for --help. */
function isPlain(word: string | undefined): word is string {
  return word !== undefined && /^(?:-$|[^-'"])/.test(word) && word !== 'help';
}
