import { isText } from '../../analysis/types/families.js';
import type { Field } from '../../analysis/types/sql-type.js';
import { aboutValue, BadValue, isValueProblem } from '../problems.js';
import type { Conventions } from './conventions.js';
import { plainNumber } from './local-numbers.js';
import { INTEGER_BITS, numberReader } from './numbers.js';
import { dateReader, timeReader, timestampReader } from './times.js';

/** Gives the held value, or throws a `BadValue` or an `Ambiguity` that names the column and the text. */
export type TextReader = (text: string) => unknown;

/** Flink's job fails on these in a column that is not text, so taking them for NULL contradicts none of its answers. */
const NULL_WORDS = new Set(['', 'NULL', 'null', '\\N']);

/** For a type that holds no other values. */
export function textReader(field: Field, conventions: Conventions): TextReader {
  const { name, type } = field;
  if (isText(type)) return (text) => text;
  if (type.kind === 'BINARY' || type.kind === 'VARBINARY') return namingColumn(name, readBase64);
  if (type.kind === 'BOOLEAN') return namingColumn(name, booleanReader(name, conventions));
  const read = trimmedReader(field, conventions);
  return namingColumn(name, (text) => {
    const trimmed = text.trim();
    return NULL_WORDS.has(trimmed) ? null : read(trimmed);
  });
}

export function namingColumn(column: string, read: TextReader): TextReader {
  return (text) => {
    try {
      return read(text);
    } catch (error) {
      if (isValueProblem(error)) error.message = aboutValue(column, text, error.message);
      throw error;
    }
  };
}

function trimmedReader(field: Field, conventions: Conventions): TextReader {
  const { name, type } = field;
  if (type.kind === 'DATE') return dateReader(name, conventions);
  if (type.kind === 'TIME') return timeReader(type.precision);
  if (type.kind === 'TIMESTAMP' || type.kind === 'TIMESTAMP_LTZ') return timestampReader(name, type, conventions);
  const readNumber = numberReader(field, conventions);
  const whole = type.kind in INTEGER_BITS;
  return readNumber ? (text) => readNumber(plainNumber(text, whole, conventions)) : () => null;
}

/** Flink takes every word but `true` for false. */
function booleanReader(column: string, conventions: Conventions): TextReader {
  return (text) => {
    const word = text.trim().toLowerCase();
    if (word === 'true') return true;
    if (/^(?:false|f|no|n|0)$/.test(word)) return false;
    if (NULL_WORDS.has(text.trim())) {
      if (!conventions.declared) return null;
      conventions.warn(column, text, "is false, as in Flink; to make it NULL in CSV, set 'csv.null-literal'");
      return false;
    }
    if (!/^(?:t|yes|y|1)$/.test(word)) throw new BadValue('is not a BOOLEAN: true or false');
    if (conventions.declared) throw new BadValue('looks true, but Flink reads it as false; write true or false');
    return true;
  };
}

function readBase64(text: string): Uint8Array {
  if (!/^[A-Za-z0-9+/]*={0,2}$/.test(text) || text.length % 4 === 1) throw new BadValue('is not Base64');
  return new Uint8Array(Buffer.from(text, 'base64'));
}
