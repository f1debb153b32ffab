import { files } from './tables.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

export const TYPES = [
  ...words(
    'STRING STRING INT INT BIGINT BIGINT SMALLINT DOUBLE FLOAT BOOLEAN DATE TIME BYTES TIMESTAMP VARCHAR(10) CHAR(3)',
  ),
  ...['DECIMAL(10, 2)', 'DECIMAL(40, 2)', 'TIMESTAMP(3)', 'TIMESTAMP(3)', 'TIMESTAMP(6)', 'TIMESTAMP_LTZ(3)'],
  ...['ARRAY<INT>', 'MAP<STRING, STRING>', 'INT NOT NULL', 'TEXT', 'DATETIME'],
];

export const AGGREGATES = words(
  'COUNT SUM AVG MIN MAX STDDEV_SAMP VAR_POP FIRST_VALUE LAST_VALUE LISTAGG COLLECT ARRAY_AGG',
);

export const SCALAR_FUNCTIONS = words(`
  ABS CEIL FLOOR ROUND SQRT LOG10 SIN POWER MOD UPPER LOWER TRIM LTRIM CHAR_LENGTH SUBSTR CONCAT REPLACE RPAD RIGHT LOCATE
  ASCII CHR HEX BIN MD5 SHA256 REGEXP REGEXP_EXTRACT STR_TO_MAP COALESCE IFNULL NULLIF IF LEAST YEAR MONTH HOUR QUARTER
  DATE_FORMAT TO_DATE TO_TIMESTAMP TO_TIMESTAMP_LTZ FROM_UNIXTIME UNIX_TIMESTAMP CARDINALITY ELEMENT ARRAY_DISTINCT
  ARRAY_POSITION MAP_VALUES JSON_STRING JSON_QUERY IS_DECIMAL`);

export const FOREIGN_FUNCTIONS = words(
  'NVL LENGTH LEN DATEDIFF DATE_TRUNC TO_CHAR GROUP_CONCAT STRING_AGG ISNULL SIZE',
);

export const LITERALS = [
  '0',
  '1',
  '7',
  '-1',
  '2.5',
  '3000000000',
  "'x'",
  "'12'",
  "''",
  'TRUE',
  'NULL',
  "DATE '2026-03-01'",
  "'2026-03-01 10:00:00'",
];

export const INTERVALS = [
  "'1' SECOND",
  "'30' SECONDS",
  "'5' MINUTE",
  "'7' MINUTE",
  "'120' MINUTE",
  "'2' HOUR",
  "'1' DAY",
  "'1' WEEK",
  "'1' MONTH",
  "'0' SECOND",
  "'1.5' HOUR",
  "'5 minutes'",
  '5 MINUTE',
];

export const CONNECTORS = [
  ...['json', 'json', 'csv', 'debezium-json', 'canal-json'].map(files),
  ...['print', 'blackhole', 'datagen'].map((name) => `'connector' = '${name}'`),
];

/** Names that people give to columns. Flink reserves about half of them. */
export const NAMES = words(`
  count value user time date timestamp result rank year day month hour position language method system start end order
  group range rows period current member module partition sum max left system_time match measures offset
  name type key level data status source first last state number comment size text zone day_of_week week label path
  action event index format version length section role domain`);

/** In each group, any can be typed where another was meant. */
export const ALTERNATIVES: readonly (readonly string[])[] = [
  ['=', '<>', '!=', '<', '<=', '>', '>=', 'LIKE', 'IS DISTINCT FROM'],
  ['+', '-', '*', '/', '%', '||'],
  ['AND', 'OR'],
  ['UNION ALL', 'UNION', 'INTERSECT', 'EXCEPT', 'EXCEPT ALL'],
  ['LEFT JOIN', 'RIGHT JOIN', 'FULL OUTER JOIN', 'CROSS JOIN', 'INNER JOIN', 'JOIN'],
  ['IS NOT NULL', 'IS NULL', 'IS TRUE', 'IS NOT FALSE'],
  ['NOT EXISTS', 'EXISTS'],
  ['NOT IN', 'IN'],
  ['ASC', 'DESC'],
  ['ROWS', 'RANGE'],
  ['CURRENT ROW', '1 FOLLOWING', 'UNBOUNDED FOLLOWING'],
  ['ROW_NUMBER', 'RANK', 'DENSE_RANK'],
  ['LAG', 'LEAD'],
  ['TUMBLE', 'HOP', 'CUMULATE', 'SESSION'],
  ['ROLLUP', 'CUBE'],
  ['CAST', 'TRY_CAST'],
  ['INSERT INTO', 'INSERT OVERWRITE'],
  ['window_start', 'window_end', 'window_time'],
  ['ONE ROW PER MATCH', 'ALL ROWS PER MATCH'],
];
