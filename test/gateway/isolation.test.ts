import { expect, test } from '@jest/globals';
import { Gateway } from '../../src/flink/client/gateway.js';
import { flinkEngine } from '../../src/verify/engines/flink-engine.js';
import { matchScripts } from '../../src/verify/verify.js';
import { resolveOptions } from '../../src/compiler/options.js';
import { mockGateway, planReply, row, type Reply } from './mock-gateway.js';
import { SALES, verdictsOf } from './scripts.js';

const ONE_ROW = (): Reply => ({ columns: [['n', { type: 'BIGINT' }]], fetches: [[row('1')]] });

async function verifyOnMock(script: string, onSelect: () => Reply = ONE_ROW, sample?: unknown[][]) {
  const reply = (text: string) =>
    text.startsWith('EXPLAIN') ? planReply() : text.startsWith('CREATE') ? undefined : onSelect();
  const mock = await mockGateway({ reply });
  const engine = flinkEngine(await Gateway.connect({ url: new URL(mock.url), timeoutMs: 20_000 }));
  const verdicts = await verdictsOf(
    [script],
    {},
    { engine, sampleOf: sample && (async ({ columns }) => ({ columns, rows: sample })) },
  );
  return { mock, verdicts, sent: JSON.stringify(mock.requests.map(({ body }) => body)) };
}

const COUNT = "COUNT(*) FROM sales GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)";

test('nothing that is sent names a real catalog, source, sink, savepoint or secret', async () => {
  const { mock, verdicts, sent } = await verifyOnMock(`
    SET 'execution.savepoint.path' = 's3://real-bucket/savepoint';
    SET 'table.local-time-zone' = 'Europe/Paris';
    CREATE CATALOG lake WITH ('type' = 'hive', 'hive-conf-dir' = '/real-conf');
    USE CATALOG lake; CREATE DATABASE shop; USE shop;
    DROP TABLE IF EXISTS sales; ${SALES}
    ALTER TABLE sales SET ('topic' = 'real-other-topic');
    TRUNCATE TABLE real_sink; CALL sys.real_procedure(); ADD JAR '/real.jar';
    CREATE FUNCTION unused AS 'real.Function';
    CREATE VIEW paid AS SELECT * FROM sales /*+ OPTIONS('topic' = 'real-hinted') */ WHERE lake.shop.sales.qty > 0;
    USE CATALOG default_catalog;
    EXECUTE STATEMENT SET BEGIN
    INSERT INTO real_sink WITH sales AS (SELECT * FROM lake.shop.paid) SELECT ${COUNT};
    END;`);
  expect(verdicts).toMatchObject([{ outcome: 'same' }]);
  expect(sent).not.toMatch(/real|kafka|(?<!wsqlc_)lake/);
  expect(sent).toContain('"table.local-time-zone":"Europe/Paris"');
  expect(sent).toContain('CREATE TEMPORARY VIEW `wsqlc_lake`.`shop`.`sales`');
  for (const statement of mock.statements())
    expect(statement).toMatch(
      /^(?:CREATE TEMPORARY (?:VIEW|TABLE wsqlc_rows_0 .*'connector' = 'datagen')|(?:EXPLAIN CHANGELOG_MODE )?WITH)/,
    );
  expect([...mock.open]).toEqual([]);
});

test.each([
  ['a table with no DDL', `${SALES} SELECT * FROM sales WHERE shop IN (SELECT shop FROM lake.shop.shops);`],
  ['a function of a catalog', `${SALES} SELECT lake.shop.f(qty) FROM sales;`],
  ['a DELETE', `${SALES} DELETE FROM sales;`],
  ['a view that reads itself', 'CREATE VIEW v AS SELECT * FROM v; SELECT * FROM v;'],
])('for %s, nothing is sent', async (_, script) => {
  const { mock, verdicts } = await verifyOnMock(script);
  expect(verdicts).toMatchObject([{ outcome: 'unknown' }]);
  expect(mock.statements()).toEqual([]);
});

test('a rewrite may leave out the function that the old script declares', () => {
  const query = 'SELECT net(qty) FROM sales;';
  const script = `ADD JAR '/net.jar'; CREATE FUNCTION net AS 'shop.Net'; ${SALES} ${query}`;
  const [{ after }] = matchScripts(script, query, resolveOptions({}));
  expect(after?.query).toMatchObject({
    functions: ["ADD JAR '/net.jar'", "CREATE TEMPORARY SYSTEM FUNCTION `net` AS 'shop.Net'"],
  });
});

test("a sample's text is not sent as text", async () => {
  const { sent } = await verifyOnMock(`${SALES} SELECT shop FROM sales;`, ONE_ROW, [["it's; \\ -- a shop", 0]]);
  expect(sent).not.toContain('a shop');
  expect(sent).toContain(btoa("it's; \\ -- a shop"));
});

test('an old query whose rows change from run to run is no difference', async () => {
  let runs = 0;
  const { verdicts } = await verifyOnMock(`${SALES} SELECT ${COUNT};`, () => ({
    ...ONE_ROW(),
    fetches: [[row(`${runs++}`)]],
  }));
  expect(verdicts).toMatchObject([{ outcome: 'unknown', summary: expect.stringContaining('other rows each time') }]);
});

test('a cluster with no free slot is no difference', async () => {
  let runs = 0;
  const trace = 'org.apache.flink.runtime.jobmanager.scheduler.NoResourceAvailableException: Could not acquire';
  const verifying = verifyOnMock(`${SALES} SELECT ${COUNT};`, () => (runs++ ? { fetches: [{ trace }] } : ONE_ROW()));
  await expect(verifying).rejects.toThrow("the gateway's cluster could not run a job");
});
