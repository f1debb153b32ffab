type KeyLevel = Map<unknown, unknown>;

/** A map whose key is several values, as maps inside maps. Looking one up builds no object and no string. */
export class KeyTree<Value> {
  private readonly root: KeyLevel = new Map();

  /** With no parts, there is one key. */
  get(key: readonly unknown[]): Value | undefined {
    let level: KeyLevel | undefined = this.root;
    const last = key.length - 1;
    for (let depth = 0; depth < last && level !== undefined; depth++)
      level = level.get(key[depth]) as KeyLevel | undefined;
    return level?.get(last < 0 ? null : key[last]) as Value | undefined;
  }

  set(key: readonly unknown[], value: Value): void {
    let level = this.root;
    for (let depth = 0; depth < key.length - 1; depth++) {
      if (!level.has(key[depth])) level.set(key[depth], new Map());
      level = level.get(key[depth]) as KeyLevel;
    }
    level.set(key.at(-1) ?? null, value);
  }

  delete(key: readonly unknown[], level = this.root, depth = 0): void {
    const inner = depth < key.length - 1 ? (level.get(key[depth]) as KeyLevel | undefined) : undefined;
    if (inner) this.delete(key, inner, depth + 1);
    if (!inner?.size) level.delete(key[depth] ?? null);
  }

  *values(parts: number, level = this.root): Generator<Value> {
    for (const value of level.values()) {
      if (parts > 1) yield* this.values(parts - 1, value as KeyLevel);
      else yield value as Value;
    }
  }
}
