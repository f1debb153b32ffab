/** Each fails on some sample row, here and in Flink. */
export const FAILING = [
  'i / j',
  'MOD(l, j)',
  'p / q',
  'CAST(n AS INT)',
  "CAST(t || '1000' AS DECIMAL(3, 0))",
  'CAST(tt AS TIMESTAMP(3))',
  'CAST(d AS DECIMAL(10, 2))',
  'ROUND(d, 2)',
  'ELEMENT(ai)',
  'FROM_BASE64(s)',
  'TO_DATE(tt)',
];

/** Flink refuses these too. Each has the text that the refusal points at, and part of its message. */
export const ILL_TYPED: readonly (readonly [sql: string, place: string, message: string])[] = [
  ['1 + (s * 2)', 's * 2', '* does not take (STRING, INT)'],
  ["i = '7'", "i = '7'", '= does not take (INT, CHAR(1))'],
  ['ts < dt', 'ts < dt', '< does not take (TIMESTAMP(3), DATE)'],
  ['i + NULL', 'i + NULL', 'does not take (INT, NULL)'],
  ['b AND i', 'i', 'A condition must be BOOLEAN'],
  ["CASE WHEN b THEN 1 ELSE 'x' END", "CASE WHEN b THEN 1 ELSE 'x' END", 'no common type: INT, CHAR(1)'],
  ['UPPER(nope)', 'nope', 'Unknown column nope'],
  ['UPPER(s, t)', 'UPPER(s, t)', 'UPPER does not take (STRING, STRING)'],
  ['MOD(d, 2)', 'MOD(d, 2)', 'MOD does not take (DOUBLE, INT)'],
  ['CAST(ts AS BIGINT)', 'CAST(ts AS BIGINT)', 'Flink does not cast TIMESTAMP(3) to BIGINT'],
  ['CAST(i AS DECIMAL(5, 6))', 'DECIMAL(5, 6)', 'The scale of DECIMAL must be from 0 to 5'],
  ["ts + INTERVAL '100' DAY", "INTERVAL '100' DAY", 'DAY takes at most 2 digits'],
  ["DATE '2023-02-29'", "DATE '2023-02-29'", 'is not a date'],
  ['ai[0]', 'ai[0]', 'first index is 1'],
  ["s LIKE 'a!b' ESCAPE '!'", "s LIKE 'a!b' ESCAPE '!'", '! must come before'],
];
