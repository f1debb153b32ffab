import type { SqlFunction } from './entry.js';

const NUMBER_TYPES = ['TINYINT', 'INT', 'BIGINT', 'DECIMAL(6, 1)', 'DECIMAL(30, 10)', 'FLOAT', 'DOUBLE'];
const TEXT_SOURCES = ['b', 'l', 'p', 'x', 'f', 'd', 'dt', 'tm', 'ts', 'ts6', 'ltz', 'ai', 'r'];

/** A cast is a scalar of its own, because it names a type. These rows give it its docs and its examples. */
export const CASTS: readonly Omit<SqlFunction, 'takes'>[] = [
  {
    names: ['CAST'],
    usage: 'CAST(x AS type)',
    doc: 'Integers wrap, a DECIMAL that does not fit is NULL, and text is cut or padded. Text that cannot be read, or does not fit, fails the row.',
    examples: [
      'CAST(p AS INT)',
      ...['b', 'i', 'l', 'q', 'w', 'x', 'e'].flatMap((from) => NUMBER_TYPES.map((to) => `CAST(${from} AS ${to})`)),
      ...['SMALLINT', 'INT', 'BIGINT', 'FLOAT'].map((to) => `CAST(d AS ${to})`),
      ...TEXT_SOURCES.map((from) => `CAST(${from} AS STRING)`),
      'CAST(i AS BOOLEAN)',
      'CAST(d AS BOOLEAN)',
      "CAST('2024-02-29' AS DATE)",
      "CAST('2024-02-29 10:00:00.5' AS TIMESTAMP(6))",
      'CAST(s AS VARCHAR(2))',
      'CAST(s AS CHAR(4))',
      'CAST(i AS VARCHAR(3))',
      'CAST(CAST(s AS BYTES) AS STRING)',
      ...['ts', 'ts6', 'ltz'].flatMap((from) =>
        ['DATE', 'TIMESTAMP(0)', 'TIMESTAMP(3)', 'TIMESTAMP(9)', 'TIMESTAMP_LTZ(4)'].map(
          (to) => `CAST(${from} AS ${to})`,
        ),
      ),
      'CAST(ltz AS TIME)',
      'CAST(CAST(ltz AS TIME) AS TIMESTAMP(3))',
      'CAST(CAST(ltz AS TIME(3)) AS STRING)',
      'CAST(ltz AS TIME(3))',
      'CAST(dt AS TIMESTAMP)',
      'CAST(dt AS TIMESTAMP_LTZ(3))',
      'CAST(tm AS TIMESTAMP(3))',
      'CAST(ai AS ARRAY<STRING>)',
      'CAST(m AS MAP<STRING, DOUBLE>)',
      'CAST(NULL AS DATE)',
    ],
  },
  {
    names: ['TRY_CAST'],
    usage: 'TRY_CAST(x AS type)',
    doc: 'NULL where CAST fails the row.',
    examples: [
      ...[...NUMBER_TYPES, 'BOOLEAN'].map((to) => `TRY_CAST(n AS ${to})`),
      ...['DATE', 'TIMESTAMP(0)', 'TIMESTAMP(6)', 'TIMESTAMP_LTZ(3)'].map((to) => `TRY_CAST(tt AS ${to})`),
      'TRY_CAST(SUBSTRING(CAST(ts AS STRING), 12) AS TIME)',
    ],
  },
];
