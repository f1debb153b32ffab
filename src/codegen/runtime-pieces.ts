/** Some code, and the pieces that it mentions. */
export interface PieceCode {
  readonly text: string;
  readonly uses: readonly string[];
}

/** One top-level declaration of src/runtime. The build cuts the runtime into these. */
export interface RuntimePiece {
  readonly name: string;
  readonly ts: PieceCode;
  /** Absent for a type. */
  readonly js?: PieceCode;
  /** A class with no bodies, for a module that mentions it only as a type. */
  readonly declaration?: PieceCode;
}

/** The code of these pieces and of all that they use, in the runtime's own order, which has a class after its base. */
export function runtimeSource(
  names: readonly string[],
  pieces: readonly RuntimePiece[],
  language: 'ts' | 'js',
): string[] {
  const byName = new Map(pieces.map((piece) => [piece.name, piece]));
  const closure = (codeOf: (piece: RuntimePiece) => PieceCode | undefined): Set<string> => {
    const needed = new Set(names);
    for (const name of needed) {
      const piece = byName.get(name);
      if (!piece) throw new Error(`the runtime has no ${name}`);
      for (const used of codeOf(piece)?.uses ?? []) needed.add(used);
    }
    return needed;
  };
  const running = closure(({ js }) => js);
  const codeOf = (piece: RuntimePiece): PieceCode | undefined => {
    if (language === 'js') return piece.js;
    return running.has(piece.name) ? piece.ts : (piece.declaration ?? piece.ts);
  };
  const needed = closure(codeOf);
  return pieces.flatMap((piece) => (needed.has(piece.name) && codeOf(piece)?.text) || []);
}
