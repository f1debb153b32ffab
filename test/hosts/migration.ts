import { expect } from '@jest/globals';
import { compile, type CompileOptions } from '../../src/index.js';
import { migrateFile } from '../../src/compiler/migrate.js';
import { resolveOptions } from '../../src/compiler/options.js';

/** Migrates a file, and checks that a second run changes nothing and leaves the same number of windows. */
export function migrated(
  name: string,
  text: string,
  { strict, ...options }: CompileOptions & { strict?: boolean } = {},
) {
  const { output, windows } = migrateFile(name, text, resolveOptions(options), strict);
  const again = migrateFile(name, output, resolveOptions(options), strict);
  expect(again.output).toBe(output);
  expect(again.windows).toHaveLength(windows.filter(({ outcome }) => outcome === 'left').length);
  const report = windows.map(({ line, outcome, reasons }) =>
    [`${line} ${outcome}`, ...reasons.map(({ message }) => message)].join(': '),
  );
  return { output, windows, report, outcomes: windows.map(({ outcome }) => outcome) };
}

/** What a program should print once it is migrated, given what it printed before. */
export function compiled(statements: string[], schema?: string): string[] {
  return statements.map((sql) => compile(sql, { schema, grouping: 'keep' }).output);
}
