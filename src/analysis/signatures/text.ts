import { isBefore } from '../flink-versions.js';
import { requireCommonType } from '../types/common-type.js';
import { BIGINT, BOOLEAN, BYTES, INT, isText, STRING, withNullable } from '../types/families.js';
import { misfit } from '../types/misfit.js';
import { MAX_LENGTH, type SqlType } from '../types/sql-type.js';
import { OF_FIRST, signature, textIn, typesOf, type Argument, type CallFacts, type Signature } from './signature.js';

const OPTIONAL_STRING = withNullable(STRING);
const STRINGS: SqlType = { kind: 'ARRAY', element: OPTIONAL_STRING, nullable: true };
const ENTRIES: SqlType = { kind: 'MAP', key: OPTIONAL_STRING, value: OPTIONAL_STRING, nullable: true };
const SOME_TEXT = { ifUnknown: STRING };

/** A VARCHAR that can hold all of these. */
function varchar(...parts: Argument[]): SqlType & { readonly length: number } {
  const length = parts.reduce((sum, { type }) => sum + (isText(type) ? type.length : 0), 0);
  return { kind: 'VARCHAR', length: Math.min(length, MAX_LENGTH), nullable: false };
}

function char(length: number): SqlType {
  return { kind: 'CHAR', length, nullable: false };
}

function joined(_: CallFacts, a: Argument, b: Argument): SqlType {
  return a.type.kind === 'CHAR' && b.type.kind === 'CHAR' ? char(varchar(a, b).length) : varchar(a, b);
}

function like(_: CallFacts, __: Argument, patternArgument: Argument, escape?: Argument): SqlType {
  const [pattern = '', mark] = [textIn(patternArgument), textIn(escape)];
  if (!mark) return BOOLEAN;
  if (mark.length > 1) misfit('ESCAPE takes one character');
  for (let at = pattern.indexOf(mark); at >= 0; at = pattern.indexOf(mark, at + 2))
    if (!['%', '_', mark].includes(pattern.charAt(at + 1))) misfit(`In LIKE, ${mark} must come before %, _ or ${mark}`);
  return BOOLEAN;
}

function encoded({ flink }: CallFacts): SqlType {
  return isBefore(flink, '2.0') ? { kind: 'BINARY', length: 1, nullable: true } : withNullable(BYTES);
}

function chosen(_: CallFacts, __: Argument, ...choices: Argument[]): SqlType {
  return withNullable(requireCommonType(typesOf(choices), 'The choices of ELT'));
}

export const TEXT: readonly Signature[] = [
  signature('||', 'text text', joined, SOME_TEXT),
  signature('CONCAT, CONCAT_WS', 'text...', STRING),
  signature('CHAR_LENGTH, CHARACTER_LENGTH, ASCII', 'text', INT),
  signature('UPPER, LOWER, INITCAP', 'text', OF_FIRST, SOME_TEXT),
  signature('SUBSTRING, SUBSTR', 'text integer integer?', (_, text) => withNullable(varchar(text)), SOME_TEXT),
  signature('LEFT, RIGHT', 'text integer', (_, text) => withNullable(varchar(text)), SOME_TEXT),
  signature('TRIM', 'text text?', (_, first, second?: Argument) => varchar(second ?? first), SOME_TEXT),
  signature('LTRIM, RTRIM', 'text text?', (_, text) => varchar(text), SOME_TEXT),
  signature('BTRIM', 'text|null text|null?', STRING, { since: '2.0' }),
  signature('LPAD, RPAD', 'text integer text', OPTIONAL_STRING),
  signature('REPLACE, REGEXP_REPLACE', 'text text text', STRING),
  signature('TRANSLATE', 'text text|null text|null', (_, { type }) => withNullable(STRING, type.nullable), {
    since: '2.0',
    decidesNulls: true,
    ifUnknown: OPTIONAL_STRING,
  }),
  signature('TRANSLATE3', 'text|null text|null text|null', STRING, { since: '2.0' }),
  signature('OVERLAY', 'text|bytes text|bytes integer integer?', (_, text, other) =>
    isText(text.type) ? varchar(text, other) : undefined,
  ),
  signature('REPEAT', 'text integer', STRING),
  signature('REVERSE', 'text', OPTIONAL_STRING),

  signature('POSITION, LOCATE', 'text text integer?', INT),
  signature('INSTR', 'text text integer? integer?', INT),
  signature('STARTSWITH, ENDSWITH', 'text|null text|null', BOOLEAN, { since: '2.0' }),
  signature('STARTSWITH, ENDSWITH', 'bytes|null bytes|null', BOOLEAN, { since: '2.0' }),
  signature('SPLIT_INDEX', 'text text|integer integer', OPTIONAL_STRING),
  signature('SPLIT', 'text|null text|null', STRINGS, { since: '1.20' }),
  signature('IS_DIGIT, IS_ALPHA, IS_DECIMAL', 'text|number', BOOLEAN, { decidesNulls: true }),

  signature('LIKE', 'text text text?', like, { ifUnknown: BOOLEAN }),
  signature('SIMILAR', 'text text text?', BOOLEAN),
  signature('REGEXP', 'text text', BOOLEAN),
  signature('REGEXP_EXTRACT', 'text text integer?', OPTIONAL_STRING),
  signature('REGEXP_COUNT, REGEXP_INSTR', 'text|null text|null', withNullable(INT), { since: '2.0' }),
  signature('REGEXP_SUBSTR', 'text|null text|null', OPTIONAL_STRING, { since: '2.0' }),
  signature('REGEXP_EXTRACT_ALL', 'text|null text|null integer|null?', STRINGS, { since: '2.0' }),
  signature('STR_TO_MAP', 'text', ENTRIES),
  signature('STR_TO_MAP', 'text text text', ENTRIES),

  signature('CHR', 'integer', OPTIONAL_STRING),
  signature('HEX', 'integer|text', STRING),
  signature('BIN', 'integer', STRING),
  signature('TO_BASE64, FROM_BASE64', 'text|bytes', STRING),
  signature('MD5', 'text|bytes', char(32)),
  signature('SHA1', 'text|bytes', char(40)),
  signature('SHA224', 'text|bytes', char(56)),
  signature('SHA256', 'text|bytes', char(64)),
  signature('SHA384', 'text|bytes', char(96)),
  signature('SHA512', 'text|bytes', char(128)),
  signature('SHA2', 'text|bytes number', { kind: 'VARCHAR', length: 128, nullable: false }),
  signature('HASH_CODE', 'text|number|boolean|datetime', INT),
  signature('PARSE_URL', 'text text text?', OPTIONAL_STRING),
  signature('URL_ENCODE, URL_DECODE', 'text|null', OPTIONAL_STRING, { since: '2.0' }),
  signature('ENCODE', 'text text', encoded),
  signature('DECODE', 'bytes text', OPTIONAL_STRING),
  signature('UNHEX', 'text|null', withNullable(BYTES), { since: '2.0' }),
  signature('PRINTF', 'text|null any?...', OPTIONAL_STRING, { since: '2.0' }),
  signature('ELT', 'integer text|bytes|null...', chosen, { since: '2.0' }),
  signature('INET_ATON', 'text|null', withNullable(BIGINT), { since: '2.3' }),
  signature('INET_NTOA', 'integer|null', OPTIONAL_STRING, { since: '2.3' }),

  signature('CURRENT_DATABASE', '', STRING),
  signature('TYPEOF', 'any boolean?', OPTIONAL_STRING),
  signature('PRINT', 'text value', (_, __, { type }) => type),
];
