import { access } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { ResultError } from '../../runtime/job.js';
import { RowError } from '../../runtime/row-error.js';
import { CommandError } from '../exit.js';
import { explained } from '../files.js';

/** Finds each function among the module's exports, or in its default export. As in SQL, case does not count. */
export async function loadFunctions(
  names: readonly string[],
  path: string | undefined,
): Promise<Record<string, unknown>> {
  if (path === undefined) {
    if (names.length === 0) return {};
    throw new CommandError(`the script calls ${names.join(', ')}; give --functions a module that exports each`);
  }
  const module = await importFile(path);
  const exported = [...Object.entries(module), ...Object.entries(module.default ?? {})];
  const entries = names.map((name): [string, unknown] => {
    const found =
      exported.find(([key]) => key === name) ?? exported.find(([key]) => key.toLowerCase() === name.toLowerCase());
    if (!found) throw new CommandError(`--functions: ${path} does not export ${name}`);
    return [name, blamed(name, found[1])];
  });
  return Object.fromEntries(entries);
}

type Callable = (...args: unknown[]) => unknown;

/** Makes what a function throws name it. An aggregate may have changed its accumulator, so its row cannot be skipped. */
function blamed(name: string, supplied: unknown): unknown {
  const guarded = (call: Callable, Fault: new (message: string) => Error): Callable => {
    return (...args) => {
      try {
        return call.apply(supplied, args);
      } catch (error) {
        throw new Fault(`function ${name} threw ${String(error)}`);
      }
    };
  };
  if (typeof supplied === 'function') return guarded(supplied as Callable, RowError);
  const methods = ['create', 'add', 'merge', 'result'].map((method) => {
    const call = (supplied as Record<string, unknown> | null | undefined)?.[method];
    return [method, typeof call === 'function' ? guarded(call as Callable, ResultError) : undefined];
  });
  return Object.fromEntries(methods);
}

async function importFile(path: string): Promise<Record<string, unknown>> {
  await access(path).catch((error: unknown) => {
    throw explained(error, `cannot read ${path}`);
  });
  try {
    return (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  } catch (error) {
    throw new CommandError(`--functions: cannot load ${path}: ${String(error)}`);
  }
}
