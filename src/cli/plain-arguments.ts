import type { CompileArguments } from './compile/command.js';
import type { RunArguments } from './run/command.js';

export type PlainCommand =
  | { readonly command: 'compile'; readonly args: CompileArguments }
  | { readonly command: 'run'; readonly args: RunArguments };

const SCRIPT_FLAGS = ['flink', 'schema', 'time-zone', 'config', 'mode'];
const FLAGS = { compile: [...SCRIPT_FLAGS, 'output', 'grouping'], run: [...SCRIPT_FLAGS, 'input', 'format'] };
const REPEATED = ['schema', 'input'];

const CHOICES: Readonly<Record<string, readonly string[]>> = {
  mode: ['streaming', 'batch'],
  grouping: ['sets', 'union', 'keep'],
  format: ['table', 'jsonl', 'csv'],
};

/**
 * Reads the usual `compile FILE [--flag VALUE]…`, and the same for `run`. Loading yargs would take longer than their
 * work often does. Anything else, and so every mistake, gives undefined and is left to yargs.
 */
export function plainCommand([command, ...words]: readonly string[]): PlainCommand | undefined {
  if (command !== 'compile' && command !== 'run') return undefined;
  const values: Record<string, string> = {};
  const lists: Record<string, string[]> = {};
  for (let index = 0; index < words.length; index++) {
    const word = words[index] === '-o' ? '--output' : words[index];
    const name = FLAGS[command].find((flag) => word === `--${flag}`) ?? 'file';
    const value = words[name === 'file' ? index : ++index];
    if (!isPlain(value) || name in values || CHOICES[name]?.includes(value) === false) return undefined;
    if (REPEATED.includes(name)) (lists[name] ??= []).push(value);
    else values[name] = value;
  }
  return values.file === undefined ? undefined : { command, args: { ...values, ...lists, file: values.file } };
}

/** yargs strips quotes, and takes the word help for --help. */
function isPlain(word: string | undefined): word is string {
  return word !== undefined && /^(?:-$|[^-'"])/.test(word) && word !== 'help';
}
