import { wordSet } from '../syntax/keywords.js';
import type { Expression, Name } from '../syntax/tree/index.js';

const AGGREGATES = wordSet(`
  ANY_VALUE APPROX_COUNT_DISTINCT ARRAY_AGG AVG BIT_AND BIT_OR BIT_XOR COLLECT COUNT COVAR_POP COVAR_SAMP FIRST_VALUE
  JSON_ARRAYAGG JSON_OBJECTAGG LAST_VALUE LISTAGG MAX MIN PERCENTILE REGR_COUNT REGR_SXX REGR_SYY SINGLE_VALUE STDDEV
  STDDEV_POP STDDEV_SAMP SUM SUM0 $SUM0 VARIANCE VAR_POP VAR_SAMP`);

/** Aggregates whose result depends on the order of their rows. */
export const ORDER_SENSITIVE = wordSet('ARRAY_AGG FIRST_VALUE JSON_ARRAYAGG LAST_VALUE LISTAGG');

export const GROUPING_FUNCTIONS = wordSet('GROUPING GROUPING_ID GROUP_ID');

export const RANKING_FUNCTIONS = wordSet('ROW_NUMBER RANK DENSE_RANK');

/** Functions that Flink's planner treats as a CASE. */
export const CONDITIONAL_FUNCTIONS = wordSet('COALESCE IF IFNULL NULLIF');

/** Functions that give another value each time they run. */
export const VOLATILE_FUNCTIONS = wordSet('RAND RAND_INTEGER UUID');

const CLOCK_FUNCTIONS = wordSet(`
  CURRENT_DATE CURRENT_ROW_TIMESTAMP CURRENT_TIME CURRENT_TIMESTAMP CURRENT_WATERMARK LOCALTIME LOCALTIMESTAMP NOW PROCTIME`);

const NILADIC = wordSet(`
  CURRENT_CATALOG CURRENT_DATABASE CURRENT_DATE CURRENT_PATH CURRENT_ROLE CURRENT_SCHEMA CURRENT_TIME CURRENT_TIMESTAMP
  CURRENT_USER LOCALTIME LOCALTIMESTAMP PI SESSION_USER SYSTEM_USER`);

const SCALARS = wordSet(`
  ABS ACOS ARRAY_APPEND ARRAY_CONCAT ARRAY_CONTAINS ARRAY_DISTINCT ARRAY_EXCEPT ARRAY_INTERSECT ARRAY_JOIN ARRAY_MAX
  ARRAY_MIN ARRAY_POSITION ARRAY_PREPEND ARRAY_REMOVE ARRAY_REVERSE ARRAY_SLICE ARRAY_SORT ARRAY_UNION ASCII ASIN ATAN
  ATAN2 BIN BTRIM CARDINALITY CEIL CEILING CHAR_LENGTH CHARACTER_LENGTH CHR COALESCE CONCAT CONCAT_WS CONVERT_TZ COS COSH
  COT CURRENT_ROW_TIMESTAMP CURRENT_TIMESTAMP CURRENT_WATERMARK DATE_FORMAT DAYOFMONTH DAYOFWEEK DAYOFYEAR DECODE DEGREES
  E ELEMENT ELT ENCODE ENDSWITH EXP EXTRACT FLOOR FROM_BASE64 FROM_UNIXTIME GREATEST HASH_CODE HEX HOUR IF IFNULL INITCAP
  INSTR IS_ALPHA IS_DECIMAL IS_DIGIT JSON_ARRAY JSON_EXISTS JSON_OBJECT JSON_QUERY JSON_QUOTE JSON_STRING JSON_UNQUOTE
  JSON_VALUE LEAST LEFT LN LOCATE LOG LOG10 LOG2 LOWER LPAD LTRIM MAP_ENTRIES MAP_FROM_ARRAYS MAP_KEYS MAP_UNION
  MAP_VALUES MD5 MINUTE MOD MONTH NOW NULLIF OVERLAY PARSE_URL PI POSITION POWER PRINTF PROCTIME QUARTER RADIANS RAND
  RAND_INTEGER REGEXP REGEXP_COUNT REGEXP_EXTRACT REGEXP_EXTRACT_ALL REGEXP_INSTR REGEXP_REPLACE REGEXP_SUBSTR REPEAT
  REPLACE REVERSE RIGHT ROUND RPAD RTRIM SECOND SHA1 SHA2 SHA224 SHA256 SHA384 SHA512 SIGN SIN SINH SPLIT SPLIT_INDEX
  SQRT STARTSWITH STR_TO_MAP SUBSTR SUBSTRING TAN TANH TIMESTAMPADD TIMESTAMPDIFF TO_BASE64 TO_DATE TO_TIMESTAMP
  TO_TIMESTAMP_LTZ TRANSLATE TRIM TRUNCATE TYPEOF UNHEX UNIX_TIMESTAMP UPPER URL_DECODE URL_ENCODE UUID WEEK YEAR`);

/** A call that folds a group's rows into one value. With OVER, the same function is not one. */
export function isAggregateCall(expression: Expression): boolean {
  if (expression.kind !== 'call' || expression.over) return false;
  return AGGREGATES.has(expression.key) || expression.distinct || expression.filter !== undefined;
}

/** A call of the user's own function, which SQL text alone cannot tell from an aggregate. */
export function isUnknownCall(expression: Expression): boolean {
  if (expression.kind !== 'call' || expression.over || isAggregateCall(expression)) return false;
  const { key } = expression;
  return !SCALARS.has(key) && !GROUPING_FUNCTIONS.has(key) && !/^(TUMBLE|HOP|SESSION)(_|$)/.test(key);
}

/** A call that reads chance or the clock. */
export function isUnrepeatable(expression: Expression): boolean {
  if (expression.kind === 'name') return CLOCK_FUNCTIONS.has(niladicKey(expression) ?? '');
  if (expression.kind !== 'call') return false;
  const { key, args } = expression;
  return VOLATILE_FUNCTIONS.has(key) || CLOCK_FUNCTIONS.has(key) || (key === 'UNIX_TIMESTAMP' && !args.length);
}

/** The upper-case name of a function that is called with no parentheses, such as CURRENT_TIMESTAMP. */
export function niladicKey({ parts }: Name): string | undefined {
  const { name, form } = parts[0];
  // All but PI are long, and putting each short name in upper case would be slow.
  if (parts.length > 1 || form !== 'plain' || (name.length < 'LOCALTIME'.length && !/^p/i.test(name))) return undefined;
  const key = name.toUpperCase();
  return NILADIC.has(key) ? key : undefined;
}
