import { parse, stringify } from 'lossless-json';
import { Gateway } from '../../../src/flink/client/gateway.js';

export { FlinkError } from '../../../src/flink/client/errors.js';

export interface LogicalType {
  type: string;
  length?: string;
  precision?: string;
  scale?: string;
}

export interface ChangelogRow {
  kind: 'INSERT' | 'UPDATE_BEFORE' | 'UPDATE_AFTER' | 'DELETE';
  fields: unknown[];
}

export interface StatementResult {
  columns: { name: string; logicalType: LogicalType }[];
  rows: ChangelogRow[];
}

export type Execute = (statement: string) => Promise<StatementResult>;

export function connect(url: string): Promise<Gateway> {
  return Gateway.connect({ url: new URL(url), timeoutMs: 120_000 });
}

/** Runs `work` in a session of its own. Numbers come as text, and a TIMESTAMP_LTZ as the gateway writes it. */
export async function withSession<T>(url: string, work: (execute: Execute) => Promise<T>): Promise<T> {
  return (await connect(url)).withSession({}, (session) =>
    work(async (statement) => {
      const { columns, rows } = await session.execute(statement, { localInstants: true });
      return parse(stringify({ columns, rows }) ?? '', null, (number) => number) as StatementResult;
    }),
  );
}
