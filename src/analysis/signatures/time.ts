import { isBefore } from '../flink-versions.js';
import {
  BIGINT,
  DATE,
  inMilliseconds,
  INSTANT,
  INT,
  isText,
  STRING,
  TIMESTAMP,
  withNullable,
} from '../types/families.js';
import type { SqlType, Type } from '../types/sql-type.js';
import { numberIn, signature, UNTYPED, type Argument, type CallFacts, type Signature } from './signature.js';

const TIME_OF_DAY: SqlType = { kind: 'TIME', precision: 0, nullable: false };

/** A DATE becomes a TIMESTAMP for units below a day. */
function shifted({ words: [unit = ''] }: CallFacts, _: Argument, { type }: Argument): SqlType {
  const isFiner = type.kind === 'DATE' && /HOUR|MINUTE|SECOND/.test(unit);
  return isFiner ? { kind: 'TIMESTAMP', precision: 6, nullable: false } : type;
}

function difference(call: CallFacts, from: Argument, to: Argument): SqlType {
  if ((from.type.kind === 'TIMESTAMP_LTZ') !== (to.type.kind === 'TIMESTAMP_LTZ')) call.mismatch('CAST one side');
  return INT;
}

function instantOf({ flink }: CallFacts, count: Argument, precision?: Argument): Type {
  if (isBefore(flink, '2.3')) return withNullable(INSTANT);
  const digits = precision ? numberIn(precision) : 3;
  if (digits === undefined || isText(count.type)) return undefined;
  return { kind: 'TIMESTAMP_LTZ', precision: Math.min(9, Math.max(3, digits)), nullable: true };
}

export const TIME: readonly Signature[] = [
  signature('PROCTIME, NOW, CURRENT_TIMESTAMP, CURRENT_ROW_TIMESTAMP', '', INSTANT),
  signature('LOCALTIMESTAMP', '', TIMESTAMP),
  signature('CURRENT_DATE', '', DATE),
  signature('CURRENT_TIME, LOCALTIME', '', TIME_OF_DAY),

  signature('EXTRACT, HOUR, MINUTE, SECOND', 'datetime|interval', BIGINT),
  signature('YEAR, QUARTER, MONTH, WEEK, DAYOFYEAR, DAYOFMONTH, DAYOFWEEK', 'timestamp|date|interval', BIGINT),
  signature('TIMESTAMPADD', 'integer datetime', shifted),
  signature('TIMESTAMPDIFF', 'timestamp|date timestamp|date', difference, { ifUnknown: INT }),
  signature('TIMESTAMPDIFF', 'datetime datetime', difference, { ifUnknown: INT, since: '2.0' }),

  signature('DATE_FORMAT', 'timestamp|text text', withNullable(STRING)),
  signature('TO_TIMESTAMP', 'text text?', withNullable(TIMESTAMP)),
  signature('TO_TIMESTAMP_LTZ', 'number int', instantOf, { ifUnknown: INSTANT }),
  signature('TO_TIMESTAMP_LTZ', 'number', instantOf, { ifUnknown: INSTANT, since: '2.0' }),
  signature('TO_TIMESTAMP_LTZ', 'text|null text|null? text|null?', instantOf, { ifUnknown: INSTANT, since: '2.0' }),
  signature('TO_DATE', 'text text?', withNullable(DATE)),
  signature('UNIX_TIMESTAMP', 'text? text?', BIGINT),
  signature('FROM_UNIXTIME', 'integer text?', withNullable(STRING)),
  signature('CONVERT_TZ', 'text text text', withNullable(STRING)),
  signature('CURRENT_WATERMARK', 'timestamp', (_, { type }) => withNullable(inMilliseconds(type))),
  signature('SOURCE_WATERMARK', '', UNTYPED),
];
