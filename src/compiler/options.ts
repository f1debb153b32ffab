import type { Grouping } from '../../rules/engine/rule.js';
import { findFlinkVersion, FLINK_VERSIONS, type FlinkVersion } from '../analysis/flink-versions.js';
import type { Settings } from '../analysis/settings.js';
import { findTimeZone } from '../analysis/time-zones.js';

/**
 * The options of `compile`. They mirror the flags of `wsqlc compile`.
 *
 * @example
 * compile(sql, { flink: '2.3', timeZone: 'Europe/Paris', schema: readFileSync('tables.sql', 'utf8') });
 */
export interface CompileOptions {
  /** The Flink version that will run the output, from `'1.15'` to `'2.3'`. Default: `'1.20'`. */
  readonly flink?: string;
  /** The text of DDL that runs before the script, or several such texts. It is read, and is no part of the output. */
  readonly schema?: string | readonly string[];
  /** The names of functions that a catalog holds, so that their calls are not reported as unknown. */
  readonly functions?: readonly string[];
  /** The runtime mode until a SET says otherwise. Default: `'streaming'`. */
  readonly mode?: 'streaming' | 'batch';
  /** The job's `table.local-time-zone` until a SET says otherwise. Default: unknown. */
  readonly timeZone?: string;
  /** What ROLLUP, CUBE and GROUPING SETS become: one explicit list, a UNION ALL, or themselves. Default: `'sets'`. */
  readonly grouping?: 'sets' | 'union' | 'keep';
}

/**
 * The options of `generate`. They mirror the flags of `wsqlc compile --target ts`.
 *
 * @example
 * await generate(sql, { target: 'js', runtime: 'import', timeZone: 'UTC' });
 */
export interface GenerateOptions extends Omit<CompileOptions, 'grouping'> {
  /** The module's language. Default: `'ts'`. */
  readonly target?: 'ts' | 'js';
  /** Whether the module holds the runtime that it uses, or imports it from `wsqlc/runtime`. Default: `'inline'`. */
  readonly runtime?: 'inline' | 'import';
}

export interface ResolvedOptions {
  readonly flink: FlinkVersion;
  readonly schemas: readonly string[];
  /** In upper case. */
  readonly functions: readonly string[];
  readonly settings: Settings;
  readonly grouping: Grouping;
}

/** A wrong option is a fault of the caller and not of the SQL, so it is thrown and is no diagnostic. */
export class OptionError extends TypeError {
  constructor(
    readonly option: string,
    readonly problem: string,
  ) {
    super(`${option}: ${problem}`);
  }
}

const OPTION_NAMES = ['flink', 'schema', 'functions', 'mode', 'timeZone', 'grouping'];

export function resolveOptions(options: CompileOptions): ResolvedOptions {
  const { flink = '1.20', schema = [], functions = [], mode = 'streaming', timeZone, grouping = 'sets' } = options;
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown === 'target') throw new OptionError(unknown, 'compile gives SQL; for a module, call generate');
  if (unknown !== undefined)
    throw new OptionError(unknown, 'no such option; there are flink, schema, functions, mode, timeZone and grouping');

  const version = typeof flink === 'string' ? findFlinkVersion(flink) : undefined;
  if (!version) throw wrongValue('flink', flink, FLINK_VERSIONS);
  const zone = timeZone === undefined ? undefined : findTimeZone(timeZone);
  if (timeZone !== undefined && !zone) {
    throw new OptionError(
      'timeZone',
      `${JSON.stringify(timeZone)} is not a time zone; name one like Europe/Paris, UTC or GMT+08:00`,
    );
  }
  const schemas = ([] as string[]).concat(schema);
  if (schemas.some((text) => typeof text !== 'string'))
    throw new OptionError('schema', 'it must be SQL text, or an array of SQL texts');
  if (!Array.isArray(functions) || functions.some((name) => typeof name !== 'string'))
    throw new OptionError('functions', 'it must be an array of names');
  return {
    flink: version,
    schemas,
    functions: functions.map((name: string) => name.toUpperCase()),
    settings: { mode: oneOf('mode', mode, ['streaming', 'batch']), timeZone: zone, earlyFire: false, lateFire: false },
    grouping: oneOf('grouping', grouping, ['sets', 'union', 'keep']),
  };
}

export function oneOf<Value extends string>(option: string, value: Value, allowed: readonly Value[]): Value {
  if (!allowed.includes(value)) throw wrongValue(option, value, allowed);
  return value;
}

function wrongValue(option: string, value: unknown, allowed: readonly string[]): OptionError {
  return new OptionError(
    option,
    `${JSON.stringify(value)} is not one of ${allowed.map((name) => `"${name}"`).join(', ')}`,
  );
}
