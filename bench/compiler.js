import { equal, ok } from 'node:assert';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import flinkSql from 'node-sql-parser/build/flinksql.js';
import { compile } from '../dist/src/index.js';
import { FOLDER, scriptFile } from './data.js';
import { node, printRow, ROUNDS, sideBySide, wsqlc } from './timing.js';

const LEGACY = /(TUMBLE|HOP|SESSION)_(START|END)/;

/** Group-window queries that node-sql-parser reads too. */
function legacyQueries(count) {
  const windows = [
    ['TUMBLE', "INTERVAL '1' MINUTE"],
    ['HOP', "INTERVAL '10' SECOND, INTERVAL '1' MINUTE"],
    ['SESSION', "INTERVAL '30' SECOND"],
  ];
  return Array.from({ length: count }, (_, index) => {
    const [kind, lengths] = windows[index % windows.length];
    return `SELECT shop, ${kind}_START(ts, ${lengths}) AS opened, ${kind}_END(ts, ${lengths}) AS closed,
  COUNT(*) AS n, SUM(price * qty) AS revenue
FROM orders_${index}
WHERE qty > ${index} AND region <> 'test'
GROUP BY shop, ${kind}(ts, ${lengths})`;
  });
}

const milliseconds = (seconds) => `${(seconds * 1000).toFixed(0)} ms`;

export async function againstNodeSqlParser() {
  const queries = legacyQueries(3000);
  const parser = new flinkSql.Parser();
  const ours = () => queries.map((query) => compile(query).output);
  const theirs = () => queries.map((query) => parser.astify(query, { database: 'flinksql' }));
  ok(ours().every((output) => !LEGACY.test(output)));
  ok(theirs().every(({ type }) => type === 'select'));
  await sideBySide([ours], 3);
  const [compiling, parsing] = await sideBySide([ours, theirs]);
  const speed = (seconds) => `${(queries.join('').length / seconds / 1e6).toFixed(2)} MB/s`;
  printRow(
    '`compile`: speed against node-sql-parser only parsing',
    parsing / compiling,
    `${speed(compiling)} against ${speed(parsing)}`,
  );
}

export async function startUp() {
  const script = scriptFile('small', legacyQueries(1));
  const [ours, bare] = await sideBySide([() => wsqlc(['compile', script]), () => node(['-e', '0'])], ROUNDS * 8 + 1);
  printRow(
    '`wsqlc compile small.sql`: time against `node -e 0`',
    ours / bare,
    `${milliseconds(ours)} against ${milliseconds(bare)}`,
  );
}

/** Java files, one in `sqlEvery` with a group window. */
function repository(files, sqlEvery) {
  const root = join(FOLDER, `repository-${files}-${sqlEvery}`);
  rmSync(root, { recursive: true, force: true });
  const filler = Array.from({ length: 60 }, (_, index) => `  int field${index} = compute("value ${index}");`).join(
    '\n',
  );
  legacyQueries(files).forEach((query, index) => {
    const folder = join(root, `package${index % 100}`);
    mkdirSync(folder, { recursive: true });
    const literal = query
      .split('\n')
      .map((line) => `"${line} "`)
      .join('\n      + ');
    writeFileSync(
      join(folder, `Job${index}.java`),
      `class Job${index} {\n${filler}\n${index % sqlEvery ? '' : `  String sql = ${literal};\n`}}\n`,
    );
  });
  return root;
}

function migrate(root, expectedFiles) {
  const output = join(FOLDER, 'migration.diff');
  wsqlc(['migrate', root], { output });
  equal(readFileSync(output, 'utf8').match(/^\+\+\+ /gm)?.length, expectedFiles);
  return () => wsqlc(['migrate', root]);
}

export async function scaling() {
  const [small, large] = [3000, 30_000].map((count) => `${legacyQueries(count).join(';\n')};`);
  ok(!LEGACY.test(compile(large).output));
  const [once, tenfold] = await sideBySide([() => compile(small), () => compile(large)]);
  printRow(
    '`compile` at 10 times the input: time',
    tenfold / once,
    `${milliseconds(tenfold)} against ${milliseconds(once)}`,
  );

  const [few, many] = await sideBySide([migrate(repository(500, 1), 500), migrate(repository(5000, 1), 5000)], 3);
  printRow('`migrate` at 10 times the files: time', many / few, `${milliseconds(many)} against ${milliseconds(few)}`);

  const root = repository(10_000, 100);
  const readAll = `for (const entry of fs.readdirSync(${JSON.stringify(root)}, { recursive: true })) if (entry.endsWith('.java')) fs.readFileSync(path.join(${JSON.stringify(root)}, entry), 'utf8')`;
  const [migrating, reading] = await sideBySide([migrate(root, 100), () => node(['-e', readAll])]);
  printRow(
    '`migrate` over 10,000 files, 100 with SQL: time against only reading them',
    migrating / reading,
    `${milliseconds(migrating)} against ${milliseconds(reading)}`,
  );
}
