import type { Field } from '../../analysis/types/sql-type.js';
import { BadValue, jsonValueReader } from '../../formats/index.js';
import { GatewayError } from './errors.js';

/** Gives a row's values as `SqlType` describes them, so BIGINT and DECIMAL are exact. */
export function rowReader(columns: readonly Field[]): (fields: readonly unknown[]) => unknown[] {
  const readers = columns.map((column) => jsonValueReader(column));
  return (fields) => {
    try {
      return readers.map((read, index) => read(fields[index]));
    } catch (error) {
      throw error instanceof BadValue
        ? new GatewayError(`the gateway sent a value that cannot be read: ${error.message}`)
        : error;
    }
  };
}
