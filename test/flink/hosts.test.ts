import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { cutStrings } from '../hosts/cut-strings.js';
import { compiled, migrated } from '../hosts/migration.js';
import { JAVA, JAVASCRIPT, PYTHON, SALES, statementsPrinted } from '../hosts/programs.js';
import { folderWith } from '../support/command.js';
import { describeEachFlink } from './support/each-flink.js';
import { withSession } from './support/gateway-session.js';

/** Compiles and runs a program. It needs a JDK of version 17 or later, and python3. */
function printedBy(name: string, text: string): string[] {
  const cwd = folderWith({ [name]: text });
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd, encoding: 'utf8', env: { ...process.env, PYTHONUTF8: '1' } });
  if (!name.endsWith('.java'))
    return statementsPrinted(run(name.endsWith('.py') ? 'python3' : process.execPath, join(cwd, name)));
  run('javac', '-encoding', 'UTF-8', name);
  return statementsPrinted(run('java', '-Dfile.encoding=UTF-8', '-Dstdout.encoding=UTF-8', '-cp', '.', 'Job'));
}

const runs = new Map<string, { before: string[]; after: string[] }>();

function beforeAndAfter(name: string, text: string) {
  const run = runs.get(text) ?? {
    before: printedBy(name, text),
    after: printedBy(name, migrated(name, text).output),
  };
  runs.set(text, run);
  return run;
}

const PROGRAMS: [string, string][] = [
  ['Job.java', JAVA],
  ['job.py', PYTHON],
  ['job.js', JAVASCRIPT],
];

describe('a migrated program prints the compiled SQL', () => {
  test.each(PROGRAMS)('%s', (name, text) => {
    const { before, after } = beforeAndAfter(name, text);
    expect(before.length).toBeGreaterThan(1);
    expect(after).toEqual(compiled(before));
  });

  test.each([
    ['Job.java', [' + ', ' +\n  ', '\n  + ', ' + // "note"\n  '], ['"']],
    ['job.py', [' ', '\n  ', ' +\n  ', '  # "note"\n  '], ['"', "'"]],
  ])('%s, wherever its queries are cut into literals', (name, joints, quotes) => {
    const samples = cutStrings(joints, quotes, 150);
    const calls = samples.map(({ expression }) => `run(${expression});\n`).join('');
    const text = name.endsWith('.py')
      ? `def run(sql): print(sql + "\\n====")\n${calls}`
      : `class Job { static void run(String sql) { System.out.println(sql + "\\n===="); }\npublic static void main(String[] args) {\n${calls}} }`;
    const { before, after } = beforeAndAfter(name, text);
    expect(before).toEqual(samples.map(({ sql }) => sql));
    expect(after).toEqual(compiled(before));
  });
});

describeEachFlink((flink) => {
  test.each(PROGRAMS)(
    'plans what %s prints as a group window before, and as a window aggregate after',
    async (name, text) => {
      const { before, after } = beforeAndAfter(name, text);
      await withSession(flink.url(), async (execute) => {
        const planOf = async (sql: string) => String((await execute(`EXPLAIN ${sql}`)).rows[0]?.fields[0]);
        await execute(SALES);
        for (const sql of before) expect(await planOf(sql)).toMatch(/\bGroupWindowAggregate\(/);
        for (const sql of after) expect(await planOf(sql)).toMatch(/\b(?:Global)?WindowAggregate\(/);
      });
    },
  );
});
