import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { CompileOptions } from '../../src/index.js';

export const SNAPSHOTS = resolve('snapshots');

/** Set by `npm run snapshots` and `npm run snapshots:flink`. */
export const UPDATING = process.env.UPDATE_SNAPSHOTS === '1';

export const SCHEMA = readFileSync(join(SNAPSHOTS, 'schema.sql'), 'utf8');

/** A folder of snapshots/. Its README says what the files and the marks in `input.sql` mean. */
export interface Case {
  name: string;
  folder: string;
  input: string;
  options: CompileOptions;
  mayBeLeft: boolean;
  planOnly: boolean;
  read(file: string): string | undefined;
}

export function readCases(group: 'migrate' | 'grouping' | 'messages' | 'run'): Case[] {
  return readdirSync(join(SNAPSHOTS, group)).map((name) => {
    const folder = join(SNAPSHOTS, group, name);
    const read = (file: string) =>
      existsSync(join(folder, file)) ? readFileSync(join(folder, file), 'utf8') : undefined;
    const input = readFileSync(join(folder, 'input.sql'), 'utf8');
    return {
      name,
      folder,
      input,
      options: { schema: SCHEMA, ...JSON.parse(read('options.json') ?? '{}') },
      mayBeLeft: /^-- may be left/m.test(input),
      planOnly: /^-- plan only/m.test(input),
      read,
    };
  });
}

/** For `test.each`, which prints the first of each pair. */
export function named<T extends { name: string }>(items: T[]): [string, T][] {
  return items.map((item) => [item.name, item]);
}
