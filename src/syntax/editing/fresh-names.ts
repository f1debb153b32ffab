/** A column's name, and how SQL spells it. */
export interface Spelled {
  readonly name: string;
  readonly text: string;
}

/** Hands out names for the columns of a new subquery, each once. */
export class FreshNames {
  private readonly taken: Set<string>;
  private readonly lastNumber = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
  }

  /** The author's own name if it is free, or else one made from `fallback`, which must be no keyword. */
  claim(own: Spelled | undefined, fallback: string): Spelled {
    let chosen = own ?? spelled(fallback);
    while (this.taken.has(chosen.name)) {
      const number = (this.lastNumber.get(fallback) ?? 0) + 1;
      this.lastNumber.set(fallback, number);
      chosen = spelled(number === 1 ? fallback : `${fallback}_${number}`);
    }
    this.taken.add(chosen.name);
    return chosen;
  }
}

/** Spells a name that is known to be no keyword. */
export function spelled(name: string): Spelled {
  return /^[A-Za-z_]\w*$/.test(name) ? { name, text: name } : backQuoted(name);
}

export function backQuoted(name: string): Spelled {
  return { name, text: `\`${name.replaceAll('`', '``')}\`` };
}
