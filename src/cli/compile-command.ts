import type { CommandModule } from 'yargs';

export interface CompileArguments {
  readonly file: string;
  readonly output?: string;
  readonly flink?: string;
  readonly schema?: readonly string[];
  readonly mode?: 'streaming' | 'batch';
  readonly 'time-zone'?: string;
  readonly grouping?: 'sets' | 'union' | 'keep';
}

/** Of a flag given twice, the last counts. */
function last<Value extends string>(value: Value | Value[]): Value {
  return Array.isArray(value) ? (value.at(-1) as Value) : value;
}

const single = { type: 'string', requiresArg: true, coerce: last } as const;

export const compileCommand: CommandModule<object, CompileArguments> = {
  command: 'compile <file>',
  describe: 'Rewrite group windows into window TVFs, and expand grouping sets',
  builder: (command) =>
    command
      .positional('file', {
        type: 'string',
        demandOption: true,
        describe: 'The Flink SQL script, or - for standard input',
      })
      // Without this, yargs takes a lone - for a flag.
      .nargs('file', 1)
      .option('output', { ...single, alias: 'o', describe: 'Write to this file and not to standard output' })
      .option('flink', {
        ...single,
        describe: 'The Flink version that will run it, 1.15 to 2.3',
        defaultDescription: '1.20',
      })
      .option('schema', {
        ...single,
        coerce: (value: string | string[]) => [value].flat(),
        describe: 'A file of DDL for the tables it reads; may be repeated',
      })
      .option('mode', {
        ...single,
        coerce: last<'streaming' | 'batch'>,
        choices: ['streaming', 'batch'] as const,
        describe: 'The runtime mode, until a SET changes it',
        defaultDescription: 'streaming',
      })
      .option('time-zone', { ...single, describe: "The job's table.local-time-zone, until a SET changes it" })
      .option('grouping', {
        ...single,
        coerce: last<'sets' | 'union' | 'keep'>,
        choices: ['sets', 'union', 'keep'] as const,
        describe: 'What ROLLUP and CUBE become: one GROUPING SETS list, a UNION ALL, or themselves',
        defaultDescription: 'sets',
      })
      .example('$0 compile job.sql -o job.tvf.sql', '')
      .example('$0 compile query.sql --schema tables.sql --flink 2.3', '')
      .epilogue('Exits with 0 (warnings too), 1 for errors in the SQL, or 2 for wrong usage or I/O.'),
  async handler(args) {
    const { runCompile } = await import('./compile.js');
    process.exitCode = await runCompile(args);
  },
};
