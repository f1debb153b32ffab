import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { renderDiagnostics } from '../src/cli/pretty-reporter.js';
import { compile, type CompileOptions } from '../src/index.js';
import { named, readCases, UPDATING, type Case } from './support/cases.js';

const HAND_WRITTEN = ['input.sql', 'options.json', 'naive.sql', 'reference.sql', 'flink.json'];

const FORMS: Record<'migrate' | 'grouping' | 'messages', Record<string, CompileOptions>> = {
  migrate: { 'output.sql': {} },
  messages: { 'output.sql': {} },
  grouping: {
    'sets.sql': { grouping: 'sets' },
    'union.sql': { grouping: 'union' },
    'union-no-schema.sql': { grouping: 'union', schema: undefined },
  },
};

function generate({ input, options }: Case, forms: Record<string, CompileOptions>): Record<string, string> {
  const files: Record<string, string> = {};
  const reports = new Set<string>();
  for (const [file, formOptions] of Object.entries(forms)) {
    const { output, diagnostics } = compile(input, { ...options, ...formOptions });
    expect(compile(output, { ...options, ...formOptions }).output).toBe(output);
    if (output !== input) files[file] = output;
    for (const diagnostic of diagnostics)
      reports.add(renderDiagnostics([diagnostic], () => ({ name: 'input.sql', text: input })));
  }
  if (reports.size) files['diagnostics.txt'] = [...reports].join('');
  return files;
}

describe.each(['migrate', 'grouping', 'messages'] as const)('%s', (group) => {
  test.each(named(readCases(group)))('%s', (_, example) => {
    const generated = generate(example, FORMS[group]);
    const recordedFiles = () => readdirSync(example.folder).filter((file) => !HAND_WRITTEN.includes(file));
    if (UPDATING) {
      for (const file of recordedFiles()) rmSync(join(example.folder, file));
      for (const [file, text] of Object.entries(generated)) writeFileSync(join(example.folder, file), text);
    }
    // Comparing the whole folder also fails a file that nothing generates any more.
    expect(generated).toEqual(Object.fromEntries(recordedFiles().map((file) => [file, example.read(file)])));
  });
});

test.each(named(readCases('migrate')))('%s is rewritten, or left with a reason', (_, { input, options, mayBeLeft }) => {
  const { output, diagnostics } = compile(input, options);
  const warnings = diagnostics.filter(({ severity }) => severity !== 'note');
  if (mayBeLeft) {
    expect(output).toBe(input);
    expect(warnings[0]).toMatchObject({ rule: 'group-window', severity: 'warning', fix: expect.any(String) });
  } else {
    expect(output.replace(/'.*?'/g, '')).not.toMatch(/(TUMBLE|HOP|SESSION)(_\w+\s*\(|\s*\((?!TABLE|\())/i);
    expect(warnings).toEqual([]);
  }
});
