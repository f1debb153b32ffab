import { runInNewContext } from 'node:vm';
import { describe, expect, test } from '@jest/globals';
import { cutStrings } from './cut-strings.js';
import { compiled, migrated } from './migration.js';
import { JAVA, JAVASCRIPT, PYTHON, SALES, source } from './programs.js';

const WINDOW = "TUMBLE(ts, INTERVAL '1' MINUTE)";
const QUERY = `SELECT COUNT(*) FROM sales GROUP BY ${WINDOW}`;

const KOTLIN = source`
/* /* nested */ "SELECT 1 FROM t GROUP BY TUMBLE(ts, INTERVAL '1' DAY)" */
val sessions = """
    |SELECT shop, SESSION_END(ts, INTERVAL '§gap' SECOND)
    |FROM §{names["sales"]}
    |WHERE shop <> '§{'§'}x'
    |GROUP BY shop, SESSION(ts, INTERVAL '§gap' SECOND)
    """.trimMargin()
val counts = "SELECT COUNT(*) FROM §table " +
    "GROUP BY CONCAT(shop, '\§a'), SESSION(ts, INTERVAL '§{gap * 2}' SECOND)"
`;

const SCALA = source`
val symbol = 'shop
val sessions =
  s"""SELECT shop, SESSION_END(ts, INTERVAL '§gap' SECOND)
     |FROM §{conf.get("table")}
     |WHERE amount > 0
     |GROUP BY shop, SESSION(ts, INTERVAL '§gap' SECOND)""".stripMargin
val marked: String = """
  #select count(*)
  #from sales
  #where shop <> '\'
  #group by session(ts, interval '1' minute)
  #""".stripMargin('#')
val padded = f"SELECT COUNT(*) FROM sales GROUP BY amount %% 2, SESSION(ts, INTERVAL '§gap%02d' SECOND)"
val mixed = "SELECT COUNT(*) FROM sales " + s"GROUP BY TUMBLE(ts, INTERVAL '§size' SECOND)"
`;

describe('a program keeps its quoting and layout', () => {
  test.each([
    ['Job.java', JAVA, 7],
    ['job.py', PYTHON, 10],
    ['job.js', JAVASCRIPT, 2],
    ['Job.kt', KOTLIN, 2],
    ['Job.scala', SCALA, 4],
  ])('%s', (name, text, count) => {
    const { output, report } = migrated(name, text, { schema: SALES, timeZone: 'UTC' });
    expect(report.filter((line) => line.includes(' left'))).toEqual([]);
    expect(report).toHaveLength(count);
    expect(output).toMatchSnapshot();
    const windows = migrated(name, text.replaceAll('\n', '\r\n'), { schema: SALES, timeZone: 'UTC' });
    expect(windows.output).toBe(output.replaceAll('\n', '\r\n'));
  });

  test('wherever a query is cut into literals, they evaluate to the compiled SQL', () => {
    const joints = [' + ', ' +\n  ', '\n  + ', ' + // "note"\n  ', ' /* a */ + '];
    for (const { sql, expression } of cutStrings(joints, ['"', "'", '`'], 300)) {
      const { output } = migrated('job.js', `query = ${expression};`);
      expect(runInNewContext(output)).toBe(compiled([sql])[0]);
      expect(output.match(/"note"|\/\* a \*\//g)).toEqual(expression.match(/"note"|\/\* a \*\//g));
    }
  });
});

describe('a spliced value', () => {
  test.each(['sales', 'shop.`daily sales`', 'sales_%s'])('may be the name %s', (table) => {
    const text = `String t = "${table}"; run("SELECT COUNT(*) FROM " + t + " GROUP BY ${WINDOW}");`;
    expect(migrated('A.java', text).outcomes).toEqual(['rewritten']);
  });

  test('as a result column is to be checked, unless it is a key', () => {
    const text = (keys: string) => `run("SELECT " + columns() + " FROM t GROUP BY ${keys}${WINDOW}");`;
    expect(migrated('A.java', text('')).report).toEqual([expect.stringMatching(/^1 check.*TUMBLE_START/)]);
    expect(migrated('A.java', text('" + columns() + ", ')).outcomes).toEqual(['rewritten']);
  });

  test.each(['NL', 'os.EOL', 'System.lineSeparator()'])('that is the line break %s parts words', (splice) => {
    const lines = [
      'SELECT COUNT(*) -- all',
      'FROM sales',
      'WHERE amount > 0',
      `GROUP BY shop, SESSION${WINDOW.slice(6)}`,
    ];
    const text = `const NL = "\\n";\n${lines.map((line) => `"${line}"`).join(` + ${splice} +\n  `)};`;
    const context = { os: { EOL: '\n' }, System: { lineSeparator: () => '\n' } };
    expect(runInNewContext(migrated('a.js', text).output, context)).toBe(compiled([lines.join('\n')])[0]);
  });
});

test('a margin that is stripped later is a margin', () => {
  const program = (sql: string) => `val sql = """${sql.replaceAll('\n', '\n  |')}"""\nrun(sql.stripMargin)`;
  const sql = `SELECT COUNT(*)\nFROM sales\nWHERE amount > 0\nGROUP BY SESSION${WINDOW.slice(6)}`;
  expect(migrated('A.scala', program(sql)).output).toBe(program(compiled([sql]).join()));
});

describe('a window that cannot be assembled is left, with its reason', () => {
  test.each([
    [
      'A.java',
      `b.append("SELECT COUNT(*) FROM t ").append("GROUP BY TUMBLE(").append(time).append(", INTERVAL '1' DAY)");`,
      'append',
    ],
    ['A.java', `StringBuilder b = new StringBuilder("${QUERY}"); b.append(", shop");`, 'StringBuilder'],
    ['A.java', `String sql = "${QUERY}"; if (keyed) sql += ", shop";`, '+='],
    ['A.java', `String sql = "SELECT COUNT(*) FROM t "; sql += "GROUP BY ${WINDOW}";`, '+='],
    ['A.java', `String sql = "${QUERY}"; sql = sql + " HAVING COUNT(*) > 1";`, 'with +'],
    ['A.java', `String sql = "${QUERY}"; run(sql + ", shop");`, 'with +'],
    ['A.java', `run(String.join("\\n", "${QUERY}", ", shop"));`, 'join'],
    ['A.java', `static final String TAIL = " GROUP BY ${WINDOW}";`, 'does not start with a statement'],
    ['A.java', `run("SELECT COUNT(*) FROM t " + "GROUP BY ${WINDOW}".replace("1", n));`, 'only one piece'],
    ['A.java', `run("SELECT COUNT(*) FROM t WHERE a = ' GROUP BY ${WINDOW}");`, 'never ends'],
    ['A.java', `run("SELECT COUNT(*) FROM <table> GROUP BY ${WINDOW}");`, 'has an error at 1:27'],
    ['A.java', `String T = "SELECT COUNT(*) FROM %s GROUP BY TUMBLE(ts, INTERVAL '%d' DAY)";`, 'by position'],
    ['A.kt', `val sql = buildString { append("${QUERY}") }`, 'append'],
    ['a.py', `parts = ["${QUERY}", ", shop"]; run(" ".join(parts))`, 'join'],
    ['a.py', `run("SELECT COUNT(*) FROM {} GROUP BY TUMBLE(ts, INTERVAL '{}' DAY)".format(*values))`, 'by position'],
    ['a.js', `const page = <pre>${QUERY}</pre>;`, 'in no string'],
    [
      'a.py',
      `SQL = "SELECT COUNT(*) FROM %s GROUP BY TUMBLE(ts, INTERVAL '%d' DAY)"; run(SQL % (t, n))`,
      'by position',
    ],
    [
      'A.java',
      `String PAID = "(SELECT * FROM t)"; run("SELECT COUNT(*) FROM " + PAID + " GROUP BY ${WINDOW}");`,
      "PAID is more than a table's name",
    ],
    [
      'A.java',
      `String from = "sales s"; run(String.format("SELECT COUNT(*) FROM %s GROUP BY ${WINDOW}", from));`,
      "from is more than a table's name",
    ],
    [
      'A.kt',
      `val time: String = "s.ts"; run("SELECT COUNT(*) FROM sales s GROUP BY ${WINDOW.replace('ts', '$time')}")`,
      "time is more than a column's own name",
    ],
    [
      'a.py',
      `end = ("${WINDOW.replace('(', '_END(')}"); run(f"SELECT HOUR({end}) FROM t GROUP BY ${WINDOW}")`,
      'end holds TUMBLE_END',
    ],
    ['a.go', `query := \`${QUERY}\``, 'does not edit this kind of file'],
    [
      'a.json',
      JSON.stringify({ sql: QUERY.replaceAll(' ', '\n').replace('INTERVAL\n', 'INTERVAL ') }),
      'does not edit',
    ],
  ])('%s: %s', (name, text, reason) => {
    const { output, report } = migrated(name, text);
    expect(output).toBe(text);
    expect(report).toEqual([expect.stringContaining(reason)]);
    expect(report[0]).toMatch(/^1 left: TUMBLE was left as it is: /);
  });

  test('a broken string does not harm the next', () => {
    expect(migrated('A.java', `run("SELECT ' FROM t"); run("SELECT /* FROM t"); run("${QUERY}");`).outcomes).toEqual([
      'rewritten',
    ]);
  });

  test('a variable that is given a new query starts afresh', () => {
    const text = `String sql = "${QUERY}"; run(sql); sql = "SELECT 1 "; sql += "FROM t";`;
    expect(migrated('A.java', text).outcomes).toEqual(['rewritten']);
  });
});

test.each([
  ['A.java', `log("Select a session (or none) from the group"); Session s = session(user, interval);`],
  ['A.java', `fail("Avoid GROUP BY ${WINDOW} in new jobs");`],
  ['A.java', `/* run("${QUERY}"); */ run("SELECT 1 FROM t -- GROUP BY ${WINDOW}");`],
  ['A.java', `table.window(Tumble.over(lit(1).minutes()).on($("ts")).as("w")).groupBy($("w")); // GROUP BY ${WINDOW}`],
  [
    'A.java',
    `b.append("SELECT a FROM TABLE(").append("TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' DAY)) GROUP BY a");`,
  ],
  ['a.py', `def job():\n    """Runs ${QUERY}."""\n    '''\n    ${QUERY}\n    '''\n`],
  ['a.go', `// ${QUERY}`],
])('no noise from %s: %s', (name, text) => {
  expect(migrated(name, text)).toMatchObject({ output: text, report: [] });
});

describe('the rest of the file informs the query', () => {
  const LTZ = 'CREATE TABLE sales (ts TIMESTAMP_LTZ(3), WATERMARK FOR ts AS ts)';
  const DAILY = QUERY.replace('MINUTE', 'DAY');

  test.each([
    ['A.java', 'config.setBoolean("table.exec.emit.early-fire.enabled", true);', 'fire early'],
    ['A.java', 'config.set("table.exec.emit.late-fire.enabled",\n  flag);', 'fire late'],
    ['A.scala', 'config.setBoolean(WindowEmitStrategy.TABLE_EXEC_EMIT_EARLY_FIRE_ENABLED, true)', 'fire early'],
    ['A.java', `run("SET 'table.exec.emit.early-fire.enabled' = 'true'");`, 'fire early'],
    ['A.java', 'config.setLocalTimeZone(ZoneId.of("Asia/Shanghai"));', 'Asia/Shanghai'],
    ['A.java', 'config.setLocalTimeZone(ZoneOffset.ofHours(8));', 'GMT+08:00'],
    ['A.kt', 'config.localTimeZone = ZoneId.of("+08:00")', 'GMT+08:00'],
    ['a.py', "config.set('table.local-time-zone', 'Asia/Shanghai')", 'Asia/Shanghai'],
    ['A.java', 'config.set("table.exec.emit.early-fire.enabled", false || eager);', 'fire early'],
    ['a.py', 'config.set_local_timezone("UTC" if abroad else zone)', 'some time zones'],
    ['A.java', 'if (test) {\n  quiet();\n  config.setLocalTimeZone(ZoneOffset.UTC);\n}', 'some time zones'],
    ['a.py', 'config.set_local_timezone("UTC")\nconfig.set_local_timezone("Asia/Tokyo")', 'some time zones'],
  ])('%s: %s', (name, setting, reason) => {
    const { report } = migrated(name, `run("${DAILY}");\nrun("${LTZ}");\n${setting}`, { timeZone: 'UTC' });
    expect(report).toEqual([expect.stringMatching(/^1 left/)]);
    expect(report[0]).toContain(reason);
  });

  test.each([
    'config.set("table.exec.emit.early-fire.enabled", "false");',
    '// config.set("table.exec.emit.early-fire.enabled", "true");',
    'config.get("table.exec.emit.early-fire.enabled");',
    'config.setLocalTimeZone(zone);',
  ])('but not %s', (setting) => {
    const text = `run("${DAILY}");\nrun("${LTZ}");\n${setting}`;
    expect(migrated('A.java', text, { timeZone: 'UTC' }).outcomes).toEqual(['rewritten']);
  });

  test('batch mode', () => {
    const text = `EnvironmentSettings.inBatchMode(); run("${QUERY.replace('TUMBLE', 'SESSION')}");`;
    expect(migrated('A.java', text).report).toEqual([expect.stringMatching(/^1 left.*batch/)]);
  });

  test.each([
    ['A.java', 'if (backfill) env.setRuntimeMode(RuntimeExecutionMode.BATCH);', 'left'],
    [
      'A.java',
      'settings = live\n  ? EnvironmentSettings.inStreamingMode()\n  : EnvironmentSettings.inBatchMode();',
      'left',
    ],
    ['a.py', 'if backfill:\n  log()\n  config.set("execution.runtime-mode", "batch")', 'left'],
    ['a.py', 'if __name__ == "__main__":\n  if loud:\n    log()\n  EnvironmentSettings.in_batch_mode()', 'rewritten'],
  ])('batch mode counts only if it is certain: %s: %s', (name, setting, outcome) => {
    const text = `${setting}\nrun("${LTZ}");\nrun("${DAILY}");`;
    expect(migrated(name, text, { timeZone: 'Asia/Shanghai' }).outcomes).toEqual([outcome]);
  });

  test.each([
    'NAME = "mean"\nenv.create_temporary_function(NAME, udaf(Mean()))',
    '@udaf(result_type=T)\ndef mean(v): pass\nfor f in [mean]: env.create_temporary_function(f.__name__, f)',
  ])('a Python aggregate under a computed name: %s', (registration) => {
    const text = `${registration}\nrun("${QUERY.replace('COUNT(*)', 'MEAN(amount)')}")\nrun("${QUERY}")`;
    expect(migrated('a.py', text).outcomes).toEqual(['left', 'rewritten']);
  });

  test('a Python aggregate, but not a Python scalar function', () => {
    const text = (kind: string) =>
      `mean = ${kind}(Mean())\nenv.create_temporary_function("mean", mean)\nrun("${QUERY.replace('COUNT(*)', 'mean(COUNT(*))')}")\n` +
      `run("${QUERY.replace('COUNT(*)', 'mean(amount)')}")`;
    expect(migrated('a.py', text('udaf')).report[1]).toMatch(/^4 left.*Python aggregate/);
    expect(migrated('a.py', text('udf')).outcomes[0]).toBe('rewritten');
  });

  test('each query sees the nearest of two tables with one name', () => {
    const text = `run("CREATE TABLE sales (a INT, ts AS PROCTIME())"); run("${QUERY}, a");
      run("CREATE TABLE other (c INT); CREATE TABLE sales (b INT, ts AS PROCTIME())"); run("${QUERY}, b");`;
    expect(migrated('A.java', text).outcomes).toEqual(['rewritten', 'rewritten']);
  });

  const BOUNDED = QUERY.replace('COUNT(*)', `${WINDOW.replace('(', '_END(')} AS e`);

  const isSealed = (text: string, name = 'A.java') => {
    const { output, outcomes } = migrated(name, text, { schema: SALES, strict: true });
    expect(outcomes).toEqual(['rewritten']);
    return output.includes('IF(SUM(0) = 0, window_end, window_end)');
  };

  test('a step over a query that is registered as a view, with its line in the file', () => {
    const text = `\n\nTable t = env.sqlQuery("${BOUNDED}");\nenv.createTemporaryView("v", t);\n\nrun("SELECT e FROM v GROUP BY e");`;
    expect(migrated('A.java', text, { schema: SALES }).report).toEqual([
      expect.stringMatching(/^3 left.*step on line 6/),
    ]);
  });

  test.each([
    `env.executeSql("${BOUNDED}").print();`,
    `env.sqlQuery("${BOUNDED}").execute().print();`,
    `Table t = env.sqlQuery("${BOUNDED}"); t.printSchema(); env.toAppendStream(t, Row.class).print();`,
    `String sql = "${BOUNDED}"; Table t = env.sqlQuery(sql); t.select($("e")).executeInsert("sink");`,
    `Table t = env.sqlQuery("${BOUNDED}"); env.createTemporaryView("v", t); run("INSERT INTO sink SELECT e FROM v");`,
  ])('a query that the program only runs is bare: %s', (text) => expect(isSealed(text)).toBe(false));

  test.each([
    `String inner = "${BOUNDED}"; run("SELECT * FROM (" + inner + ") WHERE e = x");`,
    `Table t = env.sqlQuery("${BOUNDED}"); run("SELECT * FROM " + t + " WHERE e = x");`,
    `env.sqlQuery("${BOUNDED}").select($("e")).where($("e").isEqual(x));`,
    `env.createTemporaryView("shop.v", env.sqlQuery("${BOUNDED}"));`,
    `Table t = env.sqlQuery("${BOUNDED}"); env.createTemporaryView(Names.VIEW, t);`,
    `env.sqlQuery("${BOUNDED}").filter($("e").isEqual(x));`,
    `env.sqlQuery("${BOUNDED}").groupBy($("e")).select($("e"));`,
    `Table minutes() { return env.sqlQuery("${BOUNDED}"); }`,
    `Table t = env.sqlQuery("${BOUNDED}"); report(env, t);`,
    `Table t = env.sqlQuery("${BOUNDED}"); other.join(t).execute();`,
    `Table t = env.sqlQuery("${BOUNDED}").select($("e")); t.where($("e").isEqual(x));`,
    `env.createTemporaryView("v", env.sqlQuery("${BOUNDED}"));`,
  ])('a query that the program hands on is sealed: %s', (text) => expect(isSealed(text)).toBe(true));
});
