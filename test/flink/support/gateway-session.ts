import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'lossless-json';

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

interface Page {
  resultType: 'NOT_READY' | 'PAYLOAD' | 'EOS';
  nextResultUri?: string;
  results?: { columns: StatementResult['columns']; data: ChangelogRow[] };
}

/** Flink refused a statement, or its job failed. The message is the root cause. */
export class FlinkError extends Error {}

export type Execute = (statement: string) => Promise<StatementResult>;

/** Runs `work` in a gateway session of its own, and closes the session afterwards. */
export async function withSession<T>(url: string, work: (execute: Execute) => Promise<T>): Promise<T> {
  const { sessionHandle } = await request<{ sessionHandle: string }>('POST', `${url}/v2/sessions`, {});
  const session = `${url}/v2/sessions/${sessionHandle}`;
  try {
    return await work(async (statement) => {
      const { operationHandle } = await request<{ operationHandle: string }>('POST', `${session}/statements`, {
        statement,
      });
      return readPages(url, `${session}/operations/${operationHandle}/result/0`);
    });
  } finally {
    await request('DELETE', session);
  }
}

async function readPages(url: string, first: string): Promise<StatementResult> {
  const result: StatementResult = { columns: [], rows: [] };
  for (let next = first; ;) {
    const page = await request<Page>('GET', next);
    if (page.results?.columns.length) result.columns = page.results.columns;
    result.rows.push(...(page.results?.data ?? []));
    if (page.resultType === 'EOS' || !page.nextResultUri) return result;
    if (!page.results?.data.length) await sleep(page.resultType === 'NOT_READY' ? 10 : 40);
    next = url + page.nextResultUri;
  }
}

async function request<T>(method: string, url: string, body?: object): Promise<T> {
  const response = await fetch(url, { method, body: body && JSON.stringify(body) });
  // Numbers stay text: JSON.parse would round BIGINT and DECIMAL.
  const answer = parse(await response.text(), null, (number) => number);
  if (response.ok) return answer as T;
  const trace = (answer as { errors: string[] }).errors.join('\n');
  throw new FlinkError(trace.split('Caused by: ').at(-1)?.split('\n\tat ')[0]);
}
