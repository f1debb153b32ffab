import type { KeyedOptions } from '../changes/keyed-state.js';
import type { RowKind } from '../changes/kinds.js';

/** Where a row stands in its partition. The object is reused from row to row. */
export class FramePlace<Row> {
  number = 0;
  /** These four are known only in batch mode. `lastPeer` is that row's number. */
  rank = 0;
  denseRank = 0;
  lastPeer = 0;
  size = 0;
  /** What LAG and LEAD read, and the row from which they count. */
  rows: readonly Row[] = [];
  index = 0;
}

export interface FrameOptions<Row, Group> extends KeyedOptions {
  readonly unit: 'rows' | 'range';
  create(): Group;
  /** Adds a row to the frame's accumulators, or takes it back. */
  change(group: Group, row: Row, kind: RowKind): void;
  emit(row: Row, group: Group, place: FramePlace<Row>): void;
}

/** NTILE. The rows that are left over go to the first tiles, one to each. */
export function tileOf({ number, size }: FramePlace<unknown>, tiles: number): number {
  const least = Math.floor(size / tiles);
  const inLarger = (size % tiles) * (least + 1);
  return number <= inLarger ? Math.ceil(number / (least + 1)) : (size % tiles) + Math.ceil((number - inLarger) / least);
}
