import fc from 'fast-check';
import { Script, type Relation } from './relation.js';
import { stepChoice, stepOver } from './steps.js';
import { oneOf, windowChoice, windowOf } from './windows.js';

/** All that decides a query. It shrinks to fewer steps and plainer windows. */
export const queryChoice = fc.record({
  windows: fc.array(windowChoice, { minLength: 1, maxLength: 3 }),
  /** The later windows have the first one's length and time, as the sides of a window join do. */
  alike: oneOf(true, true, false),
  steps: fc.oneof(fc.array(stepChoice, { maxLength: 1 }), {
    weight: 5,
    arbitrary: fc.array(stepChoice, { minLength: 1, maxLength: 3 }),
  }),
  bounds: oneOf(['s', 'e'], ['s', 'e'], ['window_start', 'window_end'], ['window_end', 'window_start']),
  ending: oneOf(...Array<string>(9).fill('select'), 'unnamed', 'insert', 'insert', 'createTable', 'statementSet'),
  mode: oneOf(...Array<string>(15).fill('streaming'), 'batch'),
});

export type QueryChoice = typeof queryChoice extends fc.Arbitrary<infer Choice> ? Choice : never;

/** A script over snapshots/schema.sql. Each statement ends its line. */
export interface ComposedQuery {
  statements: string[];
  planOnly: boolean;
}

export function compose({ windows, alike, steps, bounds, ending, mode }: QueryChoice): ComposedQuery {
  const script = new Script();
  // In batch mode Flink loses rows of a group window under INTERSECT, and not of a TVF.
  if (mode === 'batch' && !steps.some(({ kind }) => kind === 'setOperation'))
    script.statements.push("SET 'execution.runtime-mode' = 'batch'");
  let used = 0;
  const another = (): Relation => {
    const choice = windows[used++ % windows.length];
    const { shape, time, hasTime } = windows[0];
    return windowOf(alike ? { ...choice, shape, time, hasTime } : choice, script);
  };
  const relation = steps.reduce((input, step) => stepOver(input, step, another, script), another());
  const last = endingOf(ending, relation, script);
  const statements = [...script.statements, last].map((sql) =>
    sql.replace(/\$([se])\b/g, (_, name) => bounds[name === 's' ? 0 : 1]),
  );
  return { statements, planOnly: script.planOnly || !/^(select|unnamed)$/.test(ending) };
}

function endingOf(ending: string, { sql, columns }: Relation, script: Script): string {
  if (ending === 'select') return script.withTables(sql);
  if (ending === 'unnamed') {
    // Only the outermost list loses names, and only where nothing else reads them.
    const list = /^SELECT (?:DISTINCT )?(\S+) AS k, (.*?) AS \$s\b(?=[^]*\nGROUP BY)(?![^]*\$s)/;
    return script.withTables(sql.replace(list, 'SELECT $1, $1, $2'));
  }
  if (ending === 'createTable')
    return `CREATE TABLE sink WITH ('connector' = 'blackhole') AS ${script.withTables(sql)}`;
  const typeOf = (name: string) =>
    /^[kjx]$/.test(name) ? 'STRING' : /^(\$.|t)$/.test(name) ? 'TIMESTAMP(3)' : 'BIGINT';
  script.statements.push(
    `CREATE TABLE sink (${columns.map((name, index) => `c${index} ${typeOf(name)}`).join(', ')}) WITH ('connector' = 'blackhole')`,
  );
  if (ending === 'insert')
    return `INSERT INTO sink (${columns.map((_, index) => `c${index}`).join(', ')}) SELECT ${columns.join(', ')} FROM (${script.withTables(sql)})`;
  const view = script.nest(sql, 'view');
  return `EXECUTE STATEMENT SET BEGIN INSERT INTO sink SELECT * FROM ${view}; INSERT INTO sink SELECT * FROM ${view} WHERE n > 2; END`;
}
