import type { Span } from '../../source/span.js';
import { wordSet } from '../keywords.js';
import type { ScalarType } from '../tree/index.js';
import type { SlipLog } from './slip-log.js';

const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    STRING: 'TEXT TINYTEXT MEDIUMTEXT LONGTEXT NTEXT CLOB NVARCHAR VARCHAR2 NVARCHAR2 JSON JSONB UUID',
    BYTES: 'BLOB LONGBLOB BYTEA',
    BOOLEAN: 'BOOL BIT',
    SMALLINT: 'SHORT INT2',
    INT: 'INT4 INT32 MEDIUMINT SERIAL',
    BIGINT: 'LONG INT8 INT64 BIGSERIAL SIGNED UNSIGNED',
    'DECIMAL(p, s)': 'NUMBER MONEY',
    FLOAT: 'FLOAT4 FLOAT32',
    DOUBLE: 'FLOAT8 FLOAT64',
    'TIMESTAMP(3)': 'DATETIME DATETIME2 TIMESTAMP_NTZ',
    'TIMESTAMP_LTZ(3)': 'TIMESTAMPTZ TIMESTAMP_TZ',
    'ARRAY<type>': 'ARRAY LIST',
    'MAP<key, value>': 'MAP',
  }).flatMap(([ours, theirs]) => theirs.split(' ').map((name) => [name, ours] as const)),
);

const WITHOUT_PARAMETERS = wordSet('BIGINT BOOLEAN BYTES DATE DOUBLE FLOAT INT SMALLINT STRING TINYINT');

/** A type that no dialect is known for passes: a vendor's Flink may have it. */
export function logTypeSlips(
  { name, parameters }: Pick<ScalarType, 'name' | 'parameters'>,
  span: Span,
  log: SlipLog,
): void {
  const spelling = SPELLINGS.get(name);
  if (spelling) {
    const theirs = name === 'TIMESTAMP_TZ' ? 'TIMESTAMP WITH TIME ZONE' : name;
    const message = spelling.startsWith(`${name}<`)
      ? `${name} needs the types of its contents`
      : `Flink has no type ${theirs}`;
    log.add({ span, message, fix: `write ${spelling}` });
  } else if (parameters.length && WITHOUT_PARAMETERS.has(name)) {
    const sized = name === 'STRING' ? ', or VARCHAR(n)' : parameters.length > 1 ? ', or DECIMAL(p, s)' : '';
    log.add({ span, message: `${name} takes no length or precision`, fix: `write ${name}${sized}` });
  }
}
