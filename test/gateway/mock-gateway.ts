import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach } from '@jest/globals';

export interface Seen {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  body: { statement?: string; properties?: Record<string, string> };
}

/** One answer to a fetch: `not-ready`, the JSON text of rows, or a stack trace. */
export type Fetch = 'not-ready' | string[] | { trace: string };

export interface Reply {
  columns?: [name: string, type: object][];
  jobId?: string;
  fetches?: Fetch[];
  /** It gives empty pages for ever, as a streaming query does. */
  endless?: boolean;
}

export interface MockOptions {
  version?: string;
  apis?: string[];
  prefix?: string;
  sessionOptions?: Record<string, string>;
  reply?: (statement: string) => Reply | undefined;
  /** Returns true if it has dealt with the request. */
  intercept?: (request: Seen, response: ServerResponse) => unknown;
}

const running: (() => void)[] = [];
afterEach(() => running.splice(0).forEach((stop) => stop()));

/** A SQL Gateway on loopback that keeps to the real one's rules for tokens, and records what it is sent. */
export async function mockGateway(options: MockOptions = {}) {
  const { version = '1.20.3', apis = ['V1', 'V2', 'V3'], prefix = '', sessionOptions = {} } = options;
  const requests: Seen[] = [];
  const open = new Set<string>();
  const operations: (Reply & { token: number; last?: string })[] = [];
  let properties = {};
  let sessions = 0;

  const page = (id: number, token: number, base: string): [number, string] => {
    const operation = operations[id];
    if (token === operation.token - 1 && operation.last) return [200, operation.last];
    if (token !== operation.token) return [500, errorBody(`java.lang.Exception: Expecting token ${operation.token}`)];
    const next = operation.fetches?.shift() ?? (operation.endless ? [] : undefined);
    const uri = (at: number) => `"nextResultUri":"${base}/result/${at}?rowFormat=JSON"`;
    if (next === 'not-ready') return [200, `{"resultType":"NOT_READY",${uri(token)}}`];
    if (next && 'trace' in next) return [500, errorBody(next.trace)];
    const columns = JSON.stringify((operation.columns ?? []).map(([name, logicalType]) => ({ name, logicalType })));
    const job = operation.jobId ? `"jobID":"${operation.jobId}",` : '';
    const results = `${job}"results":{"columns":${columns},"rowFormat":"JSON","data":[${(next ?? []).join()}]}`;
    if (!next) return [200, `{"resultType":"EOS",${results}}`];
    operation.last = `{"resultType":"PAYLOAD",${results},${uri(++operation.token)}}`;
    return [200, operation.last];
  };

  const route = ({ method, path, body }: Seen): [number, string] => {
    const json = (value: object): [number, string] => [200, JSON.stringify(value)];
    if (path === '/api_versions') return json({ versions: apis });
    const [, api = '', kind, session, action, operation, verb, token] = path.split('/');
    if (!apis.includes(api.toUpperCase())) return [404, '{"errors":["Not found"]}'];
    if (kind === 'info') return json({ productName: 'Apache Flink', version });
    if (!session) {
      properties = body.properties ?? {};
      open.add(`s${++sessions}`);
      return json({ sessionHandle: `s${sessions}` });
    }
    if (method === 'DELETE') return json({ status: open.delete(operation ?? session) && 'CLOSED' });
    if (!action) return json({ properties: { ...sessionOptions, ...properties } });
    if (action === 'heartbeat') return json({});
    if (verb === 'result') return page(Number(operation), Number(token), path.replace(/\/result.*/, ''));
    const id = operations.push({ ...options.reply?.(body.statement ?? ''), token: 0 }) - 1;
    open.add(String(id));
    return json({ operationHandle: String(id) });
  };

  const server = createServer(async (incoming, response) => {
    let text = '';
    for await (const chunk of incoming.setEncoding('utf8')) text += chunk;
    const { method = '', url = '', headers } = incoming;
    const request = { method, path: url.slice(prefix.length), headers, body: JSON.parse(text || '{}') };
    requests.push(request);
    if (options.intercept?.(request, response)) return;
    const [status, answer] = url.startsWith(prefix) ? route(request) : [404, 'no such page'];
    response.writeHead(status).end(answer);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  running.push(stop);
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`,
    requests,
    /** The sessions and operations that were not closed. */
    open,
    statements: () => requests.flatMap(({ body }) => body.statement ?? []),
    stop,
  };
}

function errorBody(trace: string): string {
  const wrapped = `org.apache.flink.table.gateway.api.utils.SqlGatewayException: Failed to fetchResults.\n\tat a.B.c(B.java:1)\nCaused by: ${trace}\n\tat d.E.f(E.java:2)\n\t... 7 more\n`;
  return JSON.stringify({
    errors: ['Internal server error.', `<Exception on server side:\n${wrapped}\nEnd of exception on server side>`],
  });
}

export function row(fields: string, kind = 'INSERT'): string {
  return `{"kind":"${kind}","fields":[${fields}]}`;
}

export function planReply(changelogMode = 'I'): Reply {
  const plan = `== Optimized Physical Plan ==\nWindowAggregate(select=[n], changelogMode=[${changelogMode}])\n\n== Optimized Execution Plan ==\n`;
  return { columns: [['result', { type: 'VARCHAR' }]], fetches: [[row(JSON.stringify(plan))]] };
}
