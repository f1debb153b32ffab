export const LOOKUP_TABLES = `CREATE TABLE visits (id INT, who INT, note STRING, ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts);
CREATE TABLE people (id BIGINT, name STRING, age INT, loud AS UPPER(name), PRIMARY KEY (id) NOT ENFORCED);
CREATE VIEW adults AS SELECT id AS person, loud FROM people WHERE age >= 18;
CREATE FUNCTION words AS 'a.Words';
`;

export const lookup = (join: string, items = 'v.id, p.name', table = 'people', on = 'v.who = p.id') =>
  `${LOOKUP_TABLES}SELECT ${items} FROM visits v ${join} ${table} FOR SYSTEM_TIME AS OF v.pt AS p ON ${on}`;

export const LOOKUP_SCRIPTS = {
  inner: lookup('JOIN'),
  left: lookup('LEFT JOIN', 'v.id, p.name', 'people', 'v.who = p.id AND p.age > 10'),
  view: lookup('LEFT JOIN', 'v.id, p.loud', 'adults', 'v.who = p.person'),
  computedKey: lookup('JOIN', 'v.id, p.age', 'people', 'v.who = p.id AND UPPER(v.note) = p.loud'),
  ownTime: lookup('JOIN').replace('loud AS', 'seen AS PROCTIME(), loud AS').replace('OF v.pt', 'OF seen'),
  unread: lookup('JOIN', 'v.id'),
  window: `${lookup('JOIN', 'p.name, COUNT(*) AS n')} GROUP BY p.name, TUMBLE(v.ts, INTERVAL '2' SECOND)`,
  fromValues: `${LOOKUP_TABLES}SELECT name FROM (SELECT *, PROCTIME() AS pt FROM (VALUES (1), (2)) AS t (who)) v
    JOIN people FOR SYSTEM_TIME AS OF v.pt AS p ON v.who = p.id`,
  listed: `${LOOKUP_TABLES}SELECT id, word, CAST(size AS INT) + 1 AS next FROM visits LEFT JOIN LATERAL TABLE(words(note)) AS t (word, size) ON TRUE`,
  single: `${LOOKUP_TABLES}SELECT id, t.* FROM visits JOIN LATERAL TABLE(words(note)) AS t (word) ON word <> 'b'`,
  named: `${LOOKUP_TABLES}SELECT id, word FROM visits, LATERAL TABLE(words(note))`,
  alone: `${LOOKUP_TABLES}SELECT word FROM TABLE(words('a b')) AS t (word)`,
  chance: `${LOOKUP_TABLES}SELECT UUID() AS id, RAND() AS share, RAND_INTEGER(6) AS die, RAND(1) AS fixed FROM visits`,
  constants: 'SELECT 1 + 1 AS two, CURRENT_TIMESTAMP AS `at` UNION ALL VALUES (3, CAST(NULL AS TIMESTAMP_LTZ(3)))',
};
