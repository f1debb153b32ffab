import {
  isBytes,
  isInteger,
  isInterval,
  isNumber,
  isText,
  isTimePoint,
  isTimestamp,
} from '../../../analysis/types/families.js';
import type { SqlType } from '../../../analysis/types/sql-type.js';

const FAMILIES: Readonly<Record<string, (type: SqlType) => boolean>> = {
  any: () => true,
  typed: (type) => type.kind !== 'NULL',
  null: (type) => type.kind === 'NULL',
  boolean: (type) => type.kind === 'BOOLEAN',
  number: isNumber,
  integer: isInteger,
  int: (type) => isInteger(type) && type.kind !== 'BIGINT',
  text: isText,
  bytes: isBytes,
  time: isTimePoint,
  timestamp: isTimestamp,
  date: (type) => type.kind === 'DATE',
  interval: isInterval,
  array: (type) => type.kind === 'ARRAY',
  map: (type) => type.kind === 'MAP',
  multiset: (type) => type.kind === 'MULTISET',
};

/** Parameters are separated by spaces. `a|b` is either family, `a?` is optional, and `a...` is one or more. */
export function matchesParameters(parameters: string, types: readonly SqlType[]): boolean {
  const list = parameters.split(' ').filter(Boolean);
  const repeated = parameters.endsWith('...') ? list.at(-1) : undefined;
  if (types.length < list.filter((parameter) => !parameter.endsWith('?')).length) return false;
  return types.every((type, index) => {
    const families = (list[index] ?? repeated)?.match(/[a-z]+/g) ?? [];
    return families.some((family) => FAMILIES[family]?.(type));
  });
}
