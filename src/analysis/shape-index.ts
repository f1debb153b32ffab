import type { Column, Shape } from './columns.js';

/** A shape with more columns is indexed once, so that a statement pays only for the columns that it names. */
const MOST_SCANNED = 32;

interface ShapeIndex {
  readonly positions: ReadonlyMap<string, number>;
  readonly bounds: readonly Column[];
}

const indexes = new WeakMap<readonly Column[], ShapeIndex>();

/** The position of the first column of this name, or -1. */
export function positionIn({ columns }: Shape, name: string): number {
  if (columns.length > MOST_SCANNED) return indexOf(columns).positions.get(name) ?? -1;
  for (let position = 0; position < columns.length; position++) if (columns[position]?.name === name) return position;
  return -1;
}

/** The columns that are bounds of windows. */
export function boundsIn({ columns }: Shape): readonly Column[] {
  return columns.length > MOST_SCANNED ? indexOf(columns).bounds : columns.filter(isBound);
}

function indexOf(columns: readonly Column[]): ShapeIndex {
  let index = indexes.get(columns);
  if (!index) {
    const positions = new Map<string, number>();
    columns.forEach(({ name }, position) => positions.has(name) || positions.set(name, position));
    indexes.set(columns, (index = { positions, bounds: columns.filter(isBound) }));
  }
  return index;
}

function isBound({ facts }: Column): boolean {
  return facts.bound !== undefined;
}
