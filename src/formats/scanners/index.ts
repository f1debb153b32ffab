import type { SqlType } from '../../analysis/types/sql-type.js';
import { isValueProblem } from '../problems.js';
import { INTEGER_BITS } from '../values/numbers.js';
import { BINARY_SHAPE, NumberScanner, type MarkByte } from './number-scanner.js';
import type { Scanner } from './scanner.js';
import { TimestampScanner } from './timestamp-scanner.js';

/** The scanner that works out each value of this type, if there is one. */
export function arithmeticScanner(type: SqlType, mark: MarkByte, timeZone: string): Scanner | undefined {
  switch (type.kind) {
    case 'DECIMAL':
      return new NumberScanner({ scale: type.scale, limit: 10 ** type.precision }, mark);
    case 'DOUBLE':
    case 'FLOAT':
      return new NumberScanner({ ...BINARY_SHAPE, binary: type.kind }, mark);
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ': {
      if (type.precision > 6) return undefined;
      const utc = /^(?:Etc\/)?(?:UTC|GMT)$/.test(timeZone);
      const local = type.kind === 'TIMESTAMP_LTZ';
      return new TimestampScanner({
        places: type.precision > 3 ? 6 : 3,
        takesBare: utc || !local,
        takesUtc: utc || local,
      });
    }
    default: {
      const bits = INTEGER_BITS[type.kind];
      return bits === undefined ? undefined : new NumberScanner({ scale: 0, limit: 2 ** (bits - 1) }, mark);
    }
  }
}

/** Whether a column's values tend to repeat, and can be shared between rows. */
export function isInternable({ kind }: SqlType): boolean {
  return ['CHAR', 'VARCHAR', 'BOOLEAN', 'DATE', 'TIME'].includes(kind);
}

/** Gives undefined for a value that is at fault, so that the careful reader meets it and reports it. */
export function unlessFaulty(type: SqlType, read: () => unknown): unknown {
  try {
    const value = read();
    return value === null && !type.nullable ? undefined : value;
  } catch (error) {
    if (isValueProblem(error)) return undefined;
    throw error;
  }
}
