import { describe, expect, test } from '@jest/globals';
import { FlinkError, GatewayError, rootCauseOf } from '../../src/flink/client/errors.js';
import { Gateway, type GatewayOptions } from '../../src/flink/client/gateway.js';
import { mockGateway, row, type MockOptions } from './mock-gateway.js';
import { until } from './process.js';

const BIGINT: [string, object][] = [['n', { type: 'BIGINT' }]];
const connect = (url: string, options: Partial<GatewayOptions> = {}) =>
  Gateway.connect({ url: new URL(url), timeoutMs: 20_000, ...options });
const execute = async (url: string, statement: string, options?: Partial<GatewayOptions>) =>
  (await connect(url, options)).withSession({}, (session) => session.execute(statement));
const failure = (work: Promise<unknown>) =>
  work.then(
    () => Promise.reject(new Error('it did not fail')),
    (error) => error,
  );

describe('reading a result', () => {
  test('goes on through not-ready and empty pages, keeps every digit and kind, and closes what it opened', async () => {
    const fetches = ['not-ready', 'not-ready', [], [row('9007199254740993')], [], [row('2', 'DELETE')]] as const;
    const mock = await mockGateway({ reply: () => ({ columns: BIGINT, fetches: [...fetches] as never }) });
    const { rows } = await execute(mock.url, 'SELECT n');
    expect(rows.map(({ kind, fields }) => `${kind} ${fields}`)).toEqual(['INSERT 9007199254740993', 'DELETE 2']);
    expect([...mock.open]).toEqual([]);
  });

  test("keeps a proxy's path, which the gateway's own URIs lack", async () => {
    const reply = () => ({ columns: BIGINT, fetches: [[row('1')], [row('2')]] });
    const mock = await mockGateway({ prefix: '/team/flink', reply });
    expect((await execute(`${mock.url}/`, 'SELECT n')).rows).toHaveLength(2);
  });

  test('fetches a page again if its answer was lost', async () => {
    let dropped = false;
    const mock = await mockGateway({
      reply: () => ({ columns: BIGINT, fetches: [[row('1')], [row('2')]] }),
      intercept: ({ path }, response) => path.endsWith('/result/1') && !dropped && (dropped = !!response.destroy()),
    });
    expect((await execute(mock.url, 'SELECT n')).rows.map(({ fields }) => String(fields))).toEqual(['1', '2']);
    expect(dropped).toBe(true);
  });

  test('sends heartbeats while nothing else is sent', async () => {
    const mock = await mockGateway();
    const beats = () => mock.requests.filter(({ path }) => path === '/v2/sessions/s1/heartbeat');
    await (await connect(mock.url, { heartbeatMs: 5 })).withSession({}, () => until(() => beats().length >= 2));
    expect(beats()[0].method).toBe('POST');
  });
});

describe('API versions', () => {
  test.each([
    [['V1', 'V2'], '/v2/info'],
    [['V1', 'V2', 'V3', 'V4'], '/v2/info'],
    [['V4', 'V5'], '/v4/info'],
  ])('of %j it asks for %s', async (apis, path) => {
    const mock = await mockGateway({ apis });
    await connect(mock.url);
    expect(mock.requests.at(-1)?.path).toBe(path);
  });

  test('V1 alone is refused', async () => {
    await expect(connect((await mockGateway({ apis: ['V1'] })).url)).rejects.toThrow('offers API V1, and wsqlc needs');
  });
});

describe('trouble with the gateway', () => {
  const answering =
    (status: number, text: string, headers = {}): MockOptions['intercept'] =>
    (_, response) =>
      response.writeHead(status, headers).end(text);

  test.each<[string, MockOptions['intercept'], string]>([
    ['a web page', answering(200, '<html>'), 'does not answer as a Flink SQL Gateway does'],
    ["a JobManager's port", answering(404, '{"errors":["Not found"]}'), 'HTTP 404 for GET /api_versions'],
    ['a refusal', answering(401, 'who are you'), 'refused access (HTTP 401)'],
    ['a proxy with nothing behind it', answering(503, ''), 'is not available (HTTP 503)'],
    ['a redirect', answering(302, '', { location: '/login' }), 'answered with a redirect'],
  ])('%s', async (_, intercept, message) => {
    const mock = await mockGateway({ intercept });
    const error = await failure(connect(mock.url));
    expect(error).toBeInstanceOf(GatewayError);
    expect(error.message).toContain(message);
    expect(new Set(mock.requests.map(({ path }) => path))).toEqual(new Set(['/api_versions']));
  });

  test.each<[string, MockOptions['intercept']]>([
    ['never answers', () => true],
    ['stops in the middle of an answer', (_, response) => (response.write('{"vers'), true)],
  ])('one that %s', async (_, intercept) => {
    const mock = await mockGateway({ intercept });
    await expect(connect(mock.url, { timeoutMs: 100 })).rejects.toThrow('did not answer within 0.1 s');
  });

  test('one that dies between two pages', async () => {
    const mock = await mockGateway({
      reply: () => ({ columns: BIGINT, endless: true }),
      intercept: ({ path }) => path.endsWith('/result/2') && (mock.stop(), true),
    });
    await expect(execute(mock.url, 'SELECT n')).rejects.toThrow(`cannot reach the gateway at ${mock.url}: nothing is`);
  });

  test('a statement that is never ready is given up and closed', async () => {
    const mock = await mockGateway({ reply: () => ({ fetches: Array(1000).fill('not-ready') }) });
    const work = (await connect(mock.url)).withSession({}, (session) => session.execute('SELECT 1', { startMs: 50 }));
    await expect(work).rejects.toThrow('did not start the statement within 0.05 s');
    expect([...mock.open]).toEqual([]);
  });

  test.each<[string, (response: import('node:http').ServerResponse) => unknown]>([
    ['dropped', (response) => response.destroy()],
    ['a 503', (response) => response.writeHead(503).end()],
  ])('a statement whose answer is %s is not sent twice', async (_, fail) => {
    const mock = await mockGateway({ intercept: ({ body }, response) => body.statement && fail(response) });
    expect(await failure(execute(mock.url, 'INSERT INTO t SELECT 1'))).toBeInstanceOf(GatewayError);
    expect(mock.statements()).toEqual(['INSERT INTO t SELECT 1']);
  });

  test('a lost session is no fault of the SQL', async () => {
    const trace = "org.apache.flink.table.gateway.api.utils.SqlGatewayException: Session 's1' does not exist.";
    const mock = await mockGateway({ reply: () => ({ fetches: [{ trace }] }) });
    expect(await failure(execute(mock.url, 'SELECT 1'))).toBeInstanceOf(GatewayError);
  });

  test('a page that neither ends nor goes on is not taken for the end', async () => {
    const mock = await mockGateway({
      intercept: ({ path }, response) => path.includes('/result/') && response.end('{"resultType":"PAYLOAD"}'),
    });
    await expect(execute(mock.url, 'SELECT 1')).rejects.toThrow('neither ends nor says where it goes on');
  });
});

describe('secrets', () => {
  test('go with every request, and into no message', async () => {
    const trace = 'java.lang.SecurityException: token t0ps3cret is not for ann:hunter22';
    const mock = await mockGateway({ reply: () => ({ fetches: [{ trace }] }) });
    const url = mock.url.replace('//', '//ann:hunter22@');
    const error = await failure(execute(url, 'SELECT 1', { headers: { 'x-key': 'Bearer t0ps3cret' } }));
    expect(error).toBeInstanceOf(FlinkError);
    expect(error.message).toBe('SecurityException: token *** is not for ann:***');
    for (const { headers } of mock.requests)
      expect(headers).toMatchObject({ 'x-key': 'Bearer t0ps3cret', authorization: `Basic ${btoa('ann:hunter22')}` });
    mock.stop();
    expect((await failure(connect(url))).message).not.toMatch(/ann:|hunter/);
  });
});

test.each([
  [
    "org.apache.calcite.sql.validate.SqlValidatorException: Column 'x' not found\n\tat a.B(B.java:1)",
    "Column 'x' not found",
  ],
  ['a.b.ParseException: Encountered "x".\nWas expecting one of:\n    "ABS" ...', 'Encountered "x".'],
  ['java.lang.ArithmeticException: / by zero\n\t... 3 more', 'ArithmeticException: / by zero'],
  ['java.lang.NullPointerException\n\tat a.B(B.java:1)', 'Job failed.: NullPointerException'],
  ['a.ValidationException: Unsupported options:\n\nfoo\n\tat a.B(B.java:1)', 'Unsupported options:\n\nfoo'],
])('the root cause of %j', (cause, message) => {
  expect(rootCauseOf([`a.b.Outer: Job failed.\n\tat a.B(B.java:1)\nCaused by: ${cause}`]).message).toBe(message);
});
