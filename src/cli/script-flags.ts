import type { Argv } from 'yargs';

/** The flags that say how SQL is read. Every command that reads SQL has them. */
export interface ScriptFlags {
  readonly flink?: string;
  readonly schema?: readonly string[];
  readonly mode?: 'streaming' | 'batch';
  readonly 'time-zone'?: string;
  readonly config?: string;
  readonly 'no-config'?: boolean;
}

/** Of a flag given twice, the last counts. */
function last<Value extends string>(value: Value | Value[]): Value {
  return Array.isArray(value) ? (value.at(-1) as Value) : value;
}

export const SINGLE = { type: 'string', requiresArg: true, coerce: last } as const;

export const REPEATED = {
  type: 'string',
  requiresArg: true,
  coerce: (value: string | string[]) => [value].flat(),
} as const;

export function oneOf<Value extends string>(
  ...choices: Value[]
): { type: 'string'; requiresArg: true; choices: Value[]; coerce: (value: Value | Value[]) => Value } {
  return { ...SINGLE, choices, coerce: last<Value> };
}

export function withConfigFlags<Earlier>(
  command: Argv<Earlier>,
): Argv<Earlier & Pick<ScriptFlags, 'config' | 'no-config'>> {
  return command
    .option('config', {
      ...SINGLE,
      describe: 'The config file; flags win over it',
      defaultDescription: 'the nearest wsqlc.config.json',
    })
    .option('no-config', { type: 'boolean', describe: 'Read no config file' })
    .conflicts('config', 'no-config');
}

/** `defaults` says what holds where neither a flag nor the config gives a value. */
export function withScriptFlags<Earlier>(
  command: Argv<Earlier>,
  defaults: { flink: string; mode: string; zone?: string } = { flink: '1.20', mode: 'streaming' },
): Argv<Earlier & ScriptFlags> {
  return withConfigFlags(command)
    .option('flink', {
      ...SINGLE,
      describe: 'The Flink version that will run the SQL, 1.15 to 2.3',
      defaultDescription: defaults.flink,
    })
    .option('schema', { ...REPEATED, describe: 'A file of DDL for the tables that the SQL reads; may be repeated' })
    .option('mode', {
      ...oneOf('streaming', 'batch'),
      describe: 'The runtime mode, until a SET changes it',
      defaultDescription: defaults.mode,
    })
    .option('time-zone', {
      ...SINGLE,
      describe: "The job's zone, such as Europe/Paris, until a SET changes it",
      defaultDescription: defaults.zone,
    })
    .group([], 'Options:')
    .group(['flink', 'schema', 'mode', 'time-zone', 'config', 'no-config'], 'How the SQL is read:');
}

export const GROUPING = {
  ...oneOf('sets', 'union', 'keep'),
  describe: 'What ROLLUP and CUBE become: one GROUPING SETS list, a UNION ALL, or themselves',
  defaultDescription: 'sets',
};

/** For a command whose name is followed by `<file>`. */
export function withScriptFile<Earlier>(command: Argv<Earlier>): Argv<Earlier & { file: string }> {
  return (
    command
      .positional('file', {
        type: 'string',
        demandOption: true,
        describe: 'The Flink SQL script, or - for standard input',
      })
      // Without this, yargs takes a lone - for a flag.
      .nargs('file', 1)
  );
}
