import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Gateway } from '../../dist/src/flink/client/gateway.js';
import { startLocalFlink } from '../../dist/src/flink/local/local-flink.js';
import { FOLDER } from '../data.js';
import { canonicalRows } from '../results.js';

const VERSION = '2.3.0';

/** Flink on one slot with object reuse, and with the JVM's full optimiser. */
export async function startFlink() {
  const configuration = { 'parallelism.default': 1, 'pipeline.object-reuse': 'true', 'table.dml-sync': 'true' };
  const flink = await startLocalFlink(VERSION, { configuration, javaFlags: ['-Xmx8g', '-XX:+UseParallelGC'] });
  const gateway = await Gateway.connect({ url: new URL(flink.url), timeoutMs: 900_000 });
  const run = (tables, query, sink) =>
    gateway.withSession({}, async (session) => {
      for (const table of tables) await session.execute(table);
      await session.execute(`CREATE TABLE sink WITH (${sink}) AS ${query}`);
    });

  return {
    stop: flink.stop,
    /** This run also warms the JVM. */
    async rowsOf(tables, query) {
      const folder = mkdtempSync(join(FOLDER, 'flink-'));
      await run(tables, query, `'connector' = 'filesystem', 'path' = '${folder}', 'format' = 'json'`);
      const text = readdirSync(folder)
        .map((file) => readFileSync(join(folder, file), 'utf8'))
        .join('');
      rmSync(folder, { recursive: true });
      return canonicalRows(text);
    },
    /** Its rows are thrown away, while ours are written as text. */
    runJob: (tables, query) => run(tables, query, "'connector' = 'blackhole'"),
    /** The same job over no rows: planning and deployment, which are taken off Flink's time. */
    runEmptyJob(tables, query) {
      const empty = join(FOLDER, 'empty');
      writeFileSync(empty, '');
      return this.runJob(
        tables.map((table) => table.replace(/'path' = '[^']*'/, `'path' = '${empty}'`)),
        query,
      );
    },
  };
}
