import type { Problem } from '../../source/diagnostic.js';
import type { Cursor } from './cursor.js';

/** How the parser's stop looks. The text is in upper case. */
interface Sign {
  /** The last token that it took. */
  readonly after?: RegExp;
  /** The text at which it stopped. */
  readonly at?: RegExp;
  readonly expected?: RegExp;
}

interface Habit {
  readonly message: string;
  readonly fix: string;
  readonly signs: readonly Sign[];
}

const habit = (message: string, fix: string, ...signs: Sign[]): Habit => ({ message, fix, signs });

/** A word of another dialect is often taken for an alias, so the parser may stop at it or after it. */
const HABITS: readonly Habit[] = [
  habit('Flink has no :: for casts', 'write CAST(value AS type)', { at: /^::/ }),
  habit('Flink has no SELECT TOP', 'end the query with LIMIT n', { after: /^TOP$/, at: /^\d/ }),
  habit('Flink has no DISTINCT ON', 'keep the rows where ROW_NUMBER() OVER (PARTITION BY … ORDER BY …) is 1', {
    after: /^DISTINCT$/,
    at: /^ON\b/,
  }),
  habit(
    'REGEXP is a function in Flink',
    'write REGEXP(text, pattern)',
    { at: /^(?:NOT\s+)?REGEXP\s+'/ },
    { after: /^REGEXP$/, at: /^'/ },
  ),
  habit('Flink has no <=>', 'write IS NOT DISTINCT FROM', { after: /^<=$/, at: /^>/ }),
  habit('Flink has no -> or ->>', "read JSON with JSON_VALUE(text, '$.key')", { after: /^-$/, at: /^>/ }),
  habit('Flink has no &&', 'write AND', { at: /^&&/ }),
  habit('Flink has no !', 'write NOT', { at: /^![\w(]/ }),
  habit(
    'Flink has no DIV',
    'write /, which truncates when both sides are integers',
    { after: /^DIV$/, at: /^[\w(]/ },
    { at: /^DIV\s/ },
  ),
  habit('MOD is a function in Flink', 'write MOD(a, b) or a % b', { after: /^MOD$/, at: /^[\w(]/ }, { at: /^MOD\s/ }),
  habit('Flink has no ISNULL', 'write IS NULL', { at: /^ISNULL\b/ }),
  habit('Flink has no NOTNULL', 'write IS NOT NULL', { at: /^NOTNULL\b/ }),
  habit(
    'Flink has no AT TIME ZONE',
    "write CONVERT_TZ(text, 'from', 'to'), or SET 'table.local-time-zone'",
    { after: /^AT$/, at: /^TIME\s+ZONE\b/ },
    { at: /^AT\s+TIME\s+ZONE\b/ },
  ),
  habit('Flink has no [] for the type of an array', 'write ARRAY<type>', { at: /^\[\s*\]/ }),
  habit('an array needs the word ARRAY', 'write ARRAY[…]', { at: /^\[(?:\d|')/, expected: /^an expression$/ }),
  habit('Flink does not quote names with square brackets', 'write the name in back quotes', {
    at: /^\[[A-Z_][\w ]*\]/,
  }),
  habit('Flink has no STRUCT', 'write ROW<name type, …>', { after: /^STRUCT$/, at: /^</ }),
  habit('Flink has no length MAX', 'write STRING or BYTES', { after: /^\($/, at: /^MAX\s*\)/ }),
  habit('Flink has no SEPARATOR', "write LISTAGG(value, ',')", { at: /^SEPARATOR\s+'/ }),
  habit('Flink has no LATERAL VIEW', 'write CROSS JOIN UNNEST(array) AS t (item)', { at: /^LATERAL\s+VIEW\b/ }),
  habit(
    'Flink has no SEMI JOIN',
    'write WHERE EXISTS (SELECT …)',
    { at: /^SEMI\s+JOIN\b/ },
    { after: /^SEMI$/, at: /^JOIN/ },
  ),
  habit(
    'Flink has no ANTI JOIN',
    'write WHERE NOT EXISTS (SELECT …)',
    { at: /^ANTI\s+JOIN\b/ },
    { after: /^ANTI$/, at: /^JOIN/ },
  ),
  habit('an OUTER JOIN needs a side', 'write LEFT, RIGHT or FULL before it', { at: /^OUTER\s+JOIN\b/ }),
  habit('VALUES needs parentheses here', 'write FROM (VALUES …) AS t (a, b)', { after: /^FROM$/, at: /^VALUES\b/ }),
  habit(
    'Flink has no EMIT',
    'remove it: a query emits its changes, and a window its final rows',
    { after: /^EMIT$/, at: /^(?:CHANGES|FINAL)\b/ },
    { at: /^EMIT\s+(?:CHANGES|FINAL)\b/ },
  ),
  habit(
    'Flink has no WINDOW clause for time windows',
    "write FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(time), INTERVAL '1' MINUTE)), or HOP or SESSION",
    { after: /^(?:TUMBLING|HOPPING|SESSION)$/, at: /^\(\s*(?:SIZE\b|\d)/ },
  ),
  habit(
    "SORT BY, DISTRIBUTE BY and CLUSTER BY are Hive's",
    "write ORDER BY, or SET 'table.sql-dialect' = 'hive'",
    { after: /^(?:SORT|DISTRIBUTE|CLUSTER)$/, at: /^BY\b/ },
    { at: /^(?:SORT|DISTRIBUTE|CLUSTER)\s+BY\b/ },
  ),
  habit('Flink has no recursive queries', 'join the table to itself once for each level', { after: /^RECURSIVE$/ }),
  habit('WITH cannot come before INSERT', 'write INSERT INTO t WITH … SELECT …', {
    after: /^\)$/,
    at: /^INSERT\s+INTO\b/,
    expected: /^a query$/,
  }),
  habit('Flink has no SELECT … INTO', 'write INSERT INTO t SELECT …, or CREATE TABLE t AS SELECT …', {
    at: /^INTO\s/,
    expected: /^the end of the statement$/,
  }),
  habit('ALL needs a list after it', 'name each column: Flink has no GROUP BY ALL', {
    after: /^ALL$/,
    expected: /^an expression$/,
  }),
  habit("an interval's unit stands outside the quotes", "write it as INTERVAL '5' MINUTE", {
    after: /^'\d+ ?[A-Z]+'$/,
    expected: /^a time unit/,
  }),
  habit('a column cannot have a DEFAULT', 'use COALESCE in the query, or a computed column', {
    at: /^DEFAULT\s/,
    expected: /^"," or "\)"$/,
  }),
  habit('Flink has no unsigned types', 'use the next larger type, such as BIGINT or DECIMAL(20, 0)', {
    at: /^UNSIGNED\b/,
  }),
  habit('Flink has no GENERATED ALWAYS', 'write a computed column: name AS expression', {
    at: /^GENERATED\s+ALWAYS\b/,
  }),
  habit('PARTITION BY cannot stand here', 'a table is PARTITIONED BY (…), and a window has it inside OVER (…)', {
    at: /^PARTITION\s+BY\b/,
    expected: /^the end of the statement$/,
  }),
  habit("an option's key and value must both be strings", "write 'key' = 'value'", {
    after: /^[(,=]$/,
    at: /^(?!")[\w.-]+\s*[=,)]/,
    expected: /^a string$/,
  }),
  habit('Flink has no # for comments', 'write --', { at: /^#\s/, expected: /^a statement$/ }),
];

const SIGHT = 40;

/** Where the parser stopped at a habit of another dialect: what Flink lacks, and its own way to say it. */
export function describeForeignSyntax({ token, previous, text }: Cursor, wanted: string): Problem | undefined {
  const last = text.slice(previous.start, Math.min(previous.end, previous.start + SIGHT)).toUpperCase();
  const ahead = text.slice(token.start, token.start + SIGHT).toUpperCase();
  const shows = ({ after, at, expected }: Sign): boolean =>
    (after?.test(last) ?? true) && (at?.test(ahead) ?? true) && (expected?.test(wanted) ?? true);
  for (const { message, fix, signs } of HABITS) {
    const sign = signs.find(shows);
    if (sign) return { span: sign.at ? token : previous, message, fix };
  }
  return undefined;
}
