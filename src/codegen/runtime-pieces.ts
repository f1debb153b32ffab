/** One top-level declaration of src/runtime. The build cuts the runtime into these. */
export interface RuntimePiece {
  readonly name: string;
  /** The pieces that its TypeScript mentions. */
  readonly uses: readonly string[];
  readonly ts: string;
  /** The pieces that its JavaScript mentions. */
  readonly usesAtRunTime: readonly string[];
  /** Empty for a type. */
  readonly js: string;
}

/** The code of these pieces and of all that they use, in the runtime's own order, which has a class after its base. */
export function runtimeSource(
  names: Iterable<string>,
  pieces: readonly RuntimePiece[],
  language: 'ts' | 'js',
): string[] {
  const byName = new Map(pieces.map((piece) => [piece.name, piece]));
  const needed = new Set(names);
  for (const name of needed) {
    const piece = byName.get(name);
    if (!piece) throw new Error(`the runtime has no ${name}`);
    for (const used of language === 'ts' ? piece.uses : piece.usesAtRunTime) needed.add(used);
  }
  return pieces
    .filter(({ name }) => needed.has(name))
    .map((piece) => piece[language])
    .filter(Boolean);
}
