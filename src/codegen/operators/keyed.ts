import type { Scalar } from '../../plan/expressions/index.js';
import type { FunctionWriter, Row } from '../function-writer.js';
import { toKey } from './keys.js';
import { millis } from './operator.js';

/** The options of a runtime's KeyedState, for `objectOf`. */
export function keyedOptions(parts: number, ttl: number | undefined): Record<string, string | false> {
  return { parts: String(parts), ttl: ttl !== undefined && millis(ttl) };
}

/** Writes the code that puts a row's key into an operator's `key`. State with a time to live reads the clock. */
export function writeKey(
  name: string,
  keys: readonly Scalar[],
  ttl: number | undefined,
  row: Row,
  writer: FunctionWriter,
): void {
  if (ttl !== undefined) writer.now();
  keys
    .map((key) => toKey(writer.value(key, row, 'key'), key.type, writer))
    .forEach((code, index) => writer.line(`${name}.key[${index}] = ${code};`));
}
