export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/**
 * Words that are never a bare name. Flink reserves hundreds more, such as `user` and `value`. Those cause no
 * ambiguity, so the parser reads them as names and a rule reports them.
 */
export const RESERVED = wordSet(`
  ALL AND AS BETWEEN BY CASE CREATE CROSS DISTINCT ELSE EXCEPT EXISTS FALSE FETCH FOR FROM FULL GROUP HAVING IN INNER
  INSERT INTERSECT INTO IS JOIN LATERAL LIKE LIMIT MATCH_RECOGNIZE NATURAL NOT NULL ON OR ORDER OUTER SELECT TABLE
  THEN TRUE UNION USING VALUES WHEN WHERE WITH`);

/** Words that can be a column, but after a table or an expression start something else and are no alias. */
export const NOT_AN_ALIAS = wordSet(`
  ALTER DEFINE DROP END EXECUTE EXPLAIN LEFT MINUS OFFSET PARTITION PATTERN QUALIFY RIGHT SET TABLESAMPLE USE WINDOW`);

export const QUERY_STARTS = wordSet('SELECT WITH VALUES TABLE');

/** First words of the statements that cannot hold a query. */
export const OPAQUE_STARTS = wordSet(`
  ADD ANALYZE BEGIN CALL CLEAR COMMIT DESC DESCRIBE END EXIT HELP LOAD QUIT REMOVE SHOW SOURCE STOP TRUNCATE UNLOAD`);

export const STATEMENT_STARTS = wordSet(`
  ALTER COMPILE CREATE DELETE DROP EXECUTE EXPLAIN INSERT REPLACE RESET SELECT SET UPDATE UPSERT USE WITH`);

export const TIME_UNITS = wordSet(`
  MILLENNIUM CENTURY DECADE YEAR QUARTER MONTH WEEK DAY HOUR MINUTE SECOND MILLISECOND MICROSECOND NANOSECOND`);

const UNITS_BY_WORD = new Map([...TIME_UNITS].flatMap((unit) => [unit, `${unit}S`].map((word) => [word, unit])));

/** The unit that a word names, singular or plural. */
export function timeUnitOf(key: string): string | undefined {
  return UNITS_BY_WORD.get(key);
}
