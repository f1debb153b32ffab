/**
 * Whole programs that print their SQL, each statement followed by a line of `====`. The tests on Node pin how they are
 * rewritten, and those in test/flink run them. `´` stands for a back quote, and `§` for a dollar sign.
 */
export function source(strings: TemplateStringsArray, ...values: string[]): string {
  return String.raw(strings, ...values)
    .replaceAll('´', '`')
    .replaceAll('§', '$')
    .replace(/^\n/, '');
}

export const JAVA = source`
import java.util.Locale;

public class Job {
  static final String TEMPLATE = "SELECT TUMBLE_END(ts, INTERVAL '%d' SECOND) AS e, SUM(amount) %% 7 AS r FROM %s GROUP BY TUMBLE(ts, INTERVAL '%d' SECOND)";

  static void run(String sql) { System.out.println(sql + "\n===="); }

  public static void main(String[] args) {
    char quote = '"';
    int size = 10;
    String table = "sales";
    // run("SELECT COUNT(*) FROM sales GROUP BY TUMBLE(ts, INTERVAL '1' DAY)");
    run("SELECT shop, SESSION_START(ts, INTERVAL '5' MINUTE) AS s, COUNT(*) AS n\n" + // 按商店
        "FROM sales\n" +
        "WHERE shop <> '\"\\' -- 注释\n" +
        /* one session a shop */
        "GROUP BY shop, SESSION(ts, INTERVAL '5' MINUTE)");
    run("SELECT TUMBLE_START(ts, INTERVAL '" + size + "' SECOND) AS s, COUNT(*) AS n "
        + "FROM " + table.trim() + " "
        + "GROUP BY TUMBLE(ts, " // the size is in seconds
        + "INTERVAL '" + size + "' SECOND)");
    run("""
        SELECT shop, COUNT(*) AS n
        FROM sales
        WHERE shop <> '"' \
        AND amount > 0
        GROUP BY shop, SESSION(ts, INTERVAL '%d' SECOND)
        """.formatted(size));
    run(String.format(Locale.ROOT, "SELECT HOP_END(ts, INTERVAL '%d' SECOND, INTERVAL '%d' SECOND) AS e%nFROM %s%n"
        + "WHERE shop LIKE 'a%%'%nGROUP BY HOP(ts, INTERVAL '%d' SECOND, INTERVAL '%d' SECOND)", size, size * 2, table, size, size * 2));
    run(String.format("SELECT TUMBLE_END(ts, INTERVAL '%2$d' SECOND) AS e FROM %1$s GROUP BY TUMBLE(ts, INTERVAL '%2$d' SECOND)", table, size));
    run(String.format(TEMPLATE, size, table, size));
    run("SELECT COUNT(*) AS n FROM sales GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE) "
        + "HAVING TUMBLE_START(ts, INTERVAL '1' MINUTE) = TIMESTAMP '2026-01-01 00:00:00' AND COUNT(*) > " + size);
  }
}
`;

export const PYTHON = source`
"""SELECT COUNT(*) FROM sales GROUP BY TUMBLE(ts, INTERVAL '1' DAY)"""
import textwrap

def run(sql):
    print(sql + "\n====")

size, config = 10, {"table": "sales"}
# run("SELECT COUNT(*) FROM sales GROUP BY TUMBLE(ts, INTERVAL '1' DAY)")
run(textwrap.dedent(f"""
    SELECT shop, SESSION_END(ts, INTERVAL '{size}' SECOND) AS e
    FROM {config["table"]}
    WHERE shop <> '{{}}'
    GROUP BY shop, SESSION(ts, INTERVAL '{size}' SECOND)
"""))
run(
    "SELECT COUNT(*) AS n "  # no bounds
    "FROM sales "
    f"GROUP BY TUMBLE(ts, INTERVAL '{size}' SECOND)"
)
run('SELECT TUMBLE_START(ts, INTERVAL \'1\' MINUTE) AS s FROM sales GROUP BY TUMBLE(ts, INTERVAL \'1\' MINUTE)')
query = "SELECT shop, COUNT(*) AS n\n" \
        "FROM sales\n" \
        "WHERE amount > 0\n" \
        "GROUP BY shop, SESSION(ts, INTERVAL '1' MINUTE)"
run(query)
run("SELECT TUMBLE_END(ts, INTERVAL '%d' SECOND) AS e FROM sales GROUP BY TUMBLE(ts, INTERVAL '%d' SECOND)" % (size, size))
run("SELECT TUMBLE_END(ts, INTERVAL '{}' SECOND) AS e FROM {} GROUP BY TUMBLE(ts, INTERVAL '{}' SECOND)".format(size, "sales", size))
run("SELECT TUMBLE_END(ts, INTERVAL '{n}' SECOND) AS e FROM {t} GROUP BY TUMBLE(ts, INTERVAL '{n}' SECOND)".format(t="sales", n=size))
TEMPLATE = "SELECT TUMBLE_END(ts, INTERVAL '{:d}' SECOND) AS e FROM {} GROUP BY TUMBLE(ts, INTERVAL '{:d}' SECOND)"
run(TEMPLATE.format(size, "sales", size))
run("SELECT COUNT(*) AS n FROM %(table)s GROUP BY TUMBLE(ts, INTERVAL '1' HOUR)" % config)
run(r"SELECT COUNT(*) AS n FROM " + config["table"] + r" WHERE shop <> '\d' GROUP BY TUMBLE(ts, INTERVAL '" + str(size) + "' SECOND)")
`;

export const JAVASCRIPT = source`
const run = (sql) => console.log(sql + '\n====');
const [size, table] = [10, 'sales'.replace(/["'´]/g, '')];
run(´SELECT shop, SESSION_END(\´ts\´, INTERVAL '§{size}' SECOND) AS e
FROM §{table}
WHERE amount > 0
GROUP BY shop, SESSION(\´ts\´, INTERVAL '§{size}' SECOND)´);
run('SELECT TUMBLE_START(ts, INTERVAL \'1\' MINUTE) FROM ' + table + " GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)");
`;

/** The table that the programs read. */
export const SALES =
  "CREATE TEMPORARY TABLE sales (shop STRING, amount INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts) WITH ('connector' = 'datagen')";

export function statementsPrinted(output: string): string[] {
  return output.split(/\r?\n====\r?\n/).slice(0, -1);
}
