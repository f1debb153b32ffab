import { describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { compiled, migrated } from './migration.js';
import { SALES, source } from './programs.js';

const QUERY = "SELECT COUNT(*) FROM sales GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)";
const SESSIONS =
  "SELECT shop, COUNT(*)\nFROM sales\nWHERE shop <> '\"é'\nGROUP BY shop, SESSION(ts, INTERVAL '1' MINUTE)";
const [COMPILED = ''] = compiled([SESSIONS]);

const prefixed = (prefix: string, text: string) => text.replace(/^/gm, prefix);

describe('documents', () => {
  test.each<[string, string, (sql: string) => string]>([
    ['a.md', 'a fence', (sql) => `# Title\n\n\`\`\`sql\n${sql}\n\`\`\`\n`],
    ['a.md', 'a fence with no language or end', (sql) => `~~~\n${sql}`],
    ['a.md', 'a fence in a list', (sql) => `1. Run:\n${prefixed('   ', `\`\`\`SQL title="a"\n${sql}\n\`\`\``)}\n`],
    ['a.md', 'a fence in a quote', (sql) => prefixed('> ', `\`\`\`sql\n${sql}\n\`\`\``)],
    ['a.md', "the client's prompts", (sql) => `\`\`\`\nFlink SQL${prefixed('> ', sql)};\n\`\`\``],
    ['a.md', 'Python in a quoted fence', (sql) => prefixed('> ', `\`\`\`python\nrun("""\n${sql}\n""")\n\`\`\``)],
    ['a.md', 'Java in a fence', (sql) => `\`\`\`java\nrun(${JSON.stringify(sql)});\n\`\`\``],
    ['a.md', 'Java in a fence with no language', (sql) => `\`\`\`\nenv.sqlQuery(${JSON.stringify(sql)});\n\`\`\``],
    ['a.md', 'Python in a fence with no language', (sql) => `\`\`\`\nenv.sql_query('''\n${sql}\n''')\n\`\`\``],
    [
      'a.yaml',
      'a program in a ConfigMap',
      (sql) => `data:\n  job.py: |\n${prefixed('    ', `run("""\n${sql}\n""")`)}\n`,
    ],
    ['a.adoc', 'a listing', (sql) => `[source,sql]\n----\n${sql}\n----\n////\n${QUERY}\n////\n`],
  ])('%s: %s', (name, _, document) => {
    expect(migrated(name, document(SESSIONS)).output).toBe(document(COMPILED));
  });

  test('a whole query in prose is left, and a mention or a commented-out fence is no window', () => {
    const text = `Select from these. \`GROUP BY TUMBLE(...)\` is old.\n<!--\n\`\`\`sql\n${QUERY}\n\`\`\`\n-->\n\n    ${QUERY}\n\n\`\`\`bash\nrun "${QUERY}"\n\`\`\``;
    expect(migrated('a.md', text)).toMatchObject({
      output: text,
      report: [
        expect.stringMatching(/^8 left.*outside any code fence/),
        expect.stringMatching(/^11 left.*no language/),
      ],
    });
  });

  test('a window is listed once, however many errors its statement has', () => {
    const faulty = QUERY.replace('COUNT(*)', "shop, amount, absent, TUMBLE_END(ts, INTERVAL '2' MINUTE), HOP_END(ts)");
    expect(migrated('a.sql', `${SALES};\n${faulty};`).report).toEqual([expect.stringMatching(/^\d+ left/)]);
  });

  test("a line that a message cites is the file's", () => {
    const view = 'CREATE VIEW v AS SELECT a.ts\nFROM sales a JOIN sales b ON a.shop = b.shop';
    const text = `intro\n\n${[SALES, view, QUERY.replace('sales', 'v')].map((sql) => `\`\`\`sql\n${sql}\n\`\`\`\n\ntext\n\n`).join('')}`;
    expect(migrated('a.md', text).report).toEqual([expect.stringMatching(/^17 left.*\(line 11\)/)]);
  });
});

describe('notebooks', () => {
  const gson = (json: string) => json.replace(/['<>=]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`);
  const zeppelin = (...texts: string[]) =>
    gson(JSON.stringify({ paragraphs: texts.map((text) => ({ text, results: { text: QUERY } })) }, null, 2));
  const jupyter = (type: string, text: string) =>
    JSON.stringify({ cells: [{ cell_type: type, outputs: [QUERY], source: text.split(/(?<=\n)/) }] }, null, 1);

  test.each<[string, string, (sql: string) => string]>([
    ['a.zpln', 'SQL', (sql) => zeppelin(`%flink.ssql(type=update, jobName="sales (eu)")\n\n${sql}`)],
    ['x/note.json', 'Scala', (sql) => zeppelin(`%flink\nstenv.sqlQuery("""\n${prefixed('  |', sql)}""".stripMargin)`)],
    ['a.zpln', 'Python', (sql) => zeppelin(`%flink.pyflink\nrun(${JSON.stringify(sql)})`)],
    ['a.ipynb', 'Python', (sql) => jupyter('code', `!pip list\nrun("""\n${sql}\n""")`)],
    ['a.ipynb', 'a magic', (sql) => jupyter('code', `%%flink_execute_sql --rows 5\n${sql}`)],
    ['a.ipynb', 'Markdown', (sql) => jupyter('markdown', `\`\`\`sql\n${sql}\n\`\`\``)],
  ])('%s: %s, as its own writer would save it', (name, _, notebook) => {
    expect(migrated(name, notebook(SESSIONS)).output).toBe(notebook(COMPILED));
  });

  test("Zeppelin's settings and batch paragraphs count", () => {
    const early = zeppelin('%flink.conf\ntable.exec.emit.early-fire.enabled true', `%flink.ssql\n${QUERY}`);
    expect(migrated('a.zpln', early).report).toEqual([expect.stringContaining('fire early')]);
    const mixed = zeppelin(`%flink.bsql\n${SESSIONS}`, `%flink.ssql\n${SESSIONS}`);
    expect(migrated('a.zpln', mixed).outcomes).toEqual(['left', 'rewritten']);
  });

  test('one that is cut short is left', () => {
    expect(migrated('a.ipynb', jupyter('code', QUERY).slice(0, 200)).report).toEqual([
      expect.stringContaining('not valid JSON'),
    ]);
  });
});

describe('YAML', () => {
  const GUARDED = `${QUERY.replace('TUMBLE', 'shop, SESSION')} HAVING shop = 'a'`;
  const words = (sql: string) => sql.replace(/\/\*.*\*\/|\s/g, '');

  test.each<[string, (sql: string) => string]>([
    ['literal', (sql) => `|- # note\n${prefixed('    ', sql)}`],
    ['folded', (sql) => `>\n${prefixed('    ', sql)}`],
    ['plain', (sql) => prefixed('    ', sql)],
    ['single-quoted', (sql) => `'${sql.replaceAll("'", "''").replaceAll('\n', '\n    ')}'`],
    ['double-quoted', (sql) => JSON.stringify(sql)],
    ['double-quoted over lines', (sql) => JSON.stringify(sql).replaceAll('\\n', '\n    ')],
  ])('a %s scalar', (_, scalar) => {
    for (const sql of [SESSIONS, GUARDED]) {
      const { output, outcomes } = migrated('a.yaml', `# ${QUERY}\njob:\n  sql: ${scalar(sql)}\n  next: 1\n`, {
        schema: SALES,
      });
      const { job } = parse(output);
      expect(outcomes).toEqual(['rewritten']);
      expect({ ...job, sql: words(job.sql) }).toEqual({ sql: words(compiled([sql], SALES).join()), next: 1 });
    }
  });

  test('a comment in a folded scalar hides the lines after it', () => {
    expect(migrated('a.yml', `sql: >\n  SELECT 1 FROM t; -- old:\n  ${QUERY}\n`).report).toEqual([]);
  });

  test('its options count, also among Helm tags', () => {
    const text = `{{- if .Values.on }}\nconf:\n  table.exec.emit.early-fire.enabled: "true"\nsql: |\n  ${QUERY}\n{{- end }}\n`;
    expect(migrated('a.yaml', text).report).toEqual([expect.stringMatching(/^5 left.*fire early/)]);
  });
});

describe('SQL files', () => {
  test('what is common in real scripts, with no semicolons', () => {
    const text = source`
CREATE TABLE clicks (id INT, meta ROW<at TIMESTAMP(3)>, window_end INT, ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts)

-- 每分钟: SELECT 1 FROM clicks GROUP BY TUMBLE(ts, INTERVAL '1' DAY)
INSERT INTO a
SELECT CAST(TUMBLE_START(ts, INTERVAL '1' MINUTE) AS STRING) AS window_start, MAX(window_end) -- 窗口
FROM clicks GROUP BY MOD(id, 8), TUMBLE(ts, INTERVAL '1' MINUTE)

SELECT d.name, DATE_FORMAT(TUMBLE_END(c.pt, INTERVAL '1' HOUR), 'HH') AS pt
FROM clicks c JOIN names FOR SYSTEM_TIME AS OF c.pt AS d ON c.id = d.id
GROUP BY d.name, TUMBLE(c.pt, INTERVAL '1' HOUR)

SELECT TUMBLE_ROWTIME(ts, INTERVAL '§{size}' SECOND) AS ts FROM §{db}.views GROUP BY TUMBLE(ts, INTERVAL '§{size}' SECOND)

SELECT COUNT(*) FROM unknown GROUP BY TUMBLE(meta.created, INTERVAL '1' MINUTE)

SELECT id, COUNT(*) FROM clicks GROUP BY ROLLUP (id)
`;
    const { output, report } = migrated('a.sql', text);
    expect(`${output}\n${report.join('\n')}`).toMatchSnapshot();
  });

  test('neither a string nor a table called session is a window', () => {
    const text = `CREATE TABLE session (id INT AUTO_INCREMENT, group INT);\nSELECT '${QUERY.replaceAll("'", "''")}' FROM t`;
    expect(migrated('a.sql', text)).toMatchObject({ output: text, report: [] });
  });

  test('a dbt model', () => {
    const model = (sql: string) =>
      `{{ config(materialized='table') }}\n{# ${QUERY} #}\n${sql.replace('sales', "{{ ref('sales') }}")}\n`;
    expect(migrated('a.sql', model(SESSIONS)).output).toBe(model(COMPILED));
  });

  test.each([`{% set sql = "${QUERY}" %}`, `SELECT TUMBLE(ts, INTERVAL '1' DAY) FROM t`])(
    'a window that the parser passes over is left: %s',
    (text) => expect(migrated('a.sql', text)).toMatchObject({ output: text, outcomes: ['left'] }),
  );
});
