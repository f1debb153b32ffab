import type { Span } from '../../source/span.js';

export interface Identifier extends Span {
  /** The name without back quotes. Flink compares names with their case. */
  readonly name: string;
  readonly form: 'plain' | 'quoted' | 'placeholder';
}

/** A dotted name: `orders`, `shop.orders`, `o.address.city`. */
export interface Name extends Span {
  readonly kind: 'name';
  readonly parts: readonly [Identifier, ...Identifier[]];
}

export function lastPart(name: Name): Identifier {
  return name.parts[name.parts.length - 1] ?? name.parts[0];
}

export function dotted(name: Name): string {
  return name.parts.map((part) => part.name).join('.');
}
