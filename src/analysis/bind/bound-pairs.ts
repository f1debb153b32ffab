import { windowsIn } from '../bounded-windows.js';
import type { Column } from '../columns.js';
import type { BoundRole, Window } from '../windows.js';

/** Finds the joins of a statement that equate both the starts and the ends of two windows. */
export class BoundPairs {
  private equated?: Map<Window, Map<Window, Set<BoundRole>>>;

  equate(left: Column, right: Column): void {
    this.record(left, right);
    this.record(right, left);
  }

  private record({ facts: { bound: own } }: Column, { facts: { bound: others } }: Column): void {
    if (!own || own.role !== others?.role || own.role === 'time') return;
    // Branches of a union count as a window only if they are all alike, so one stands for them all.
    const [other] = others.windows;
    this.equated ??= new Map();
    for (const window of windowsIn([own.windows])) {
      const partners = this.equated.get(window) ?? new Map<Window, Set<BoundRole>>();
      this.equated.set(window, partners);
      const roles = partners.get(other) ?? new Set();
      partners.set(other, roles.add(own.role));
      if (roles.size === 2) window.uses.push({ kind: 'join', other });
    }
  }
}
