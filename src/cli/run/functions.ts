import type { Program } from '../../compiler/program.js';
import { access } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { CommandError } from '../exit.js';
import { explained } from '../files.js';

/** Finds each function among the module's exports, or in its default export. As in SQL, case does not count. */
export async function loadFunctions(
  { functions: names, tables }: Pick<Program, 'functions' | 'tables'>,
  path: string | undefined,
): Promise<Record<string, unknown>> {
  if (path === undefined) {
    if (names.length === 0) return {};
    throw new CommandError(`the script calls ${names.join(', ')}; give --functions a module that exports each`);
  }
  const module = await importFile(path);
  const exported = [...Object.entries(module), ...Object.entries(module.default ?? {})];
  const find = (name: string): [string, unknown] | undefined =>
    exported.find(([key]) => key === name) ?? exported.find(([key]) => key.toLowerCase() === name.toLowerCase());
  const entries = names.map((name): [string, unknown] => {
    const found = find(name);
    if (!found) throw new CommandError(`--functions: ${path} does not export ${name}`);
    return [name, found[1]];
  });
  for (const { name, lookedUp } of tables) {
    const [, found] = (lookedUp && find(name)) ?? [];
    if (typeof found === 'function') entries.push([name, found]);
  }
  return Object.fromEntries(entries);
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
