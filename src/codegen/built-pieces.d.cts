// The types of `#runtime-pieces`, which scripts/cut-runtime.js writes.
declare const pieces: readonly import('./runtime-pieces.js').RuntimePiece[];
export = pieces;
