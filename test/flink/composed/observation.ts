import { SCHEMA } from '../../support/cases.js';
import { planOf, resultOf, statementsOf } from '../support/answer.js';
import { FlinkError, withSession, type Execute } from '../support/gateway-session.js';

/** What Flink makes of a script's last statement. */
export interface Observation {
  appendOnly: boolean;
  operators: string[];
  /** Names and types. Absent where the query is not run and cannot be a view. */
  columns?: string;
  rows?: string;
}

export type Observe = (sql: string, run: boolean) => Promise<Observation | FlinkError>;

/** One session serves all scripts, since to open one costs more than to plan a query. */
export function withObserver<T>(url: string, work: (observe: Observe) => Promise<T>): Promise<T> {
  return withSession(url, async (execute) => {
    for (const statement of statementsOf(SCHEMA)) await execute(statement);
    return work(async (sql, run) => {
      const undo: string[] = [];
      const executeForNow: Execute = async (statement) => {
        const result = await execute(statement);
        const [, created] = /^CREATE ((?:TEMPORARY )?(?:VIEW|TABLE) \w+)/.exec(statement) ?? [];
        if (created) undo.unshift(`DROP ${created}`);
        if (statement.startsWith('SET')) undo.unshift(`RE${statement.split(' =')[0]}`);
        return result;
      };
      try {
        return await observed(sql, run, executeForNow);
      } catch (error) {
        if (error instanceof FlinkError) return error;
        throw error;
      } finally {
        for (const statement of undo) await execute(statement);
      }
    });
  });
}

async function observed(sql: string, run: boolean, execute: Execute): Promise<Observation> {
  const statements = statementsOf(sql);
  // Flink 1.20 cannot explain a CREATE TABLE AS.
  const last = statements.pop()?.replace(/^CREATE TABLE .*?\) AS /, '') ?? '';
  // A quarter of the time of an EXPLAIN goes to splitting its generated code. Some batch operators need that.
  if (!sql.includes("'batch'")) await execute("SET 'table.generated-code.max-length' = '60000'");
  for (const statement of statements) await execute(statement);
  const plan = await planOf(last.replace(/^EXECUTE /, ''), execute);
  if (run) {
    const { columns, rows } = await resultOf(last, execute);
    return { ...plan, columns: columns.join(' '), rows: JSON.stringify(rows) };
  }
  if (/^(INSERT|EXECUTE)/.test(last)) return plan;
  const described = await execute(`CREATE TEMPORARY VIEW described AS ${last}`).then(
    () => execute('DESCRIBE described'),
    () => undefined,
  );
  const columns = described?.rows.map(({ fields: [name, type] }) => `${name},${type}`.replace(/ \*\w+\*/, ''));
  return { ...plan, columns: columns?.join(' ') };
}
