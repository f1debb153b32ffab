import { applyEdits, type Edit } from '../source/edits.js';
import type { Span } from '../source/span.js';
import { CannotEdit } from './embedding.js';
import { findSql } from './find-sql.js';
import { pieceAt, type EmbeddedScript, type Piece } from './script.js';
import { outlineOf } from './sql-text.js';

/** A piece whose edits were all dropped. */
export interface Refusal {
  /** The piece's span in the script. */
  readonly span: Span;
  /** Completes "TUMBLE was left as it is: …". */
  readonly reason: string;
}

export interface EditedHost {
  readonly text: string;
  /** What was done to the file's text. */
  readonly edits: readonly Edit[];
  readonly refused: readonly Refusal[];
}

const MISREAD = "the new SQL cannot be written in this file's quoting so that it reads back the same";

/** Makes edits of a file's script in the file. The result is read again, and a piece that reads otherwise is left. */
export function editHost(name: string, text: string, script: EmbeddedScript, edits: readonly Edit[]): EditedHost {
  if (!script.embedded || !edits.length) return { text: applyEdits(text, edits), edits, refused: [] };
  const refused: Refusal[] = [];
  const changes = new Map<Piece, { sql: string; edits: Edit[] }>();
  for (const [piece, own] of byPiece(script, edits)) {
    try {
      if (own.some(({ start, end }) => start < 0 || end > piece.sql.text.length)) throw new CannotEdit(MISREAD);
      changes.set(piece, { sql: applyEdits(piece.sql.text, own), edits: piece.sql.lift(own) });
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      refused.push({ span: piece.span, reason: error.message });
    }
  }
  // One damaged piece can hide those after it, so the first is dropped alone. Few rounds keep the time linear.
  for (let round = 0; changes.size; round++) {
    const lifted = [...changes.values()].flatMap((change) => change.edits);
    const edited = applyEdits(text, lifted);
    const reread = findSql(name, edited).script?.pieces ?? [];
    const wrong = script.pieces.filter(
      (piece, index) =>
        essenceOf(changes.get(piece)?.sql ?? piece.sql.text) !== essenceOf(reread[index]?.sql.text ?? ''),
    );
    if (!wrong.length) return { text: edited, edits: lifted, refused };
    const culprit = round < 8 ? wrong.find((piece) => changes.has(piece)) : undefined;
    for (const piece of culprit ? [culprit] : [...changes.keys()]) {
      changes.delete(piece);
      refused.push({ span: piece.span, reason: MISREAD });
    }
  }
  return { text, edits: [], refused };
}

function byPiece(script: EmbeddedScript, edits: readonly Edit[]): Map<Piece, Edit[]> {
  const groups = new Map<Piece, Edit[]>();
  for (const { start, end, text } of edits) {
    const piece = pieceAt(script, start) ?? script.pieces[0];
    if (!piece) continue;
    const group = groups.get(piece) ?? [];
    group.push({ start: start - piece.span.start, end: end - piece.span.start, text });
    groups.set(piece, group);
  }
  return groups;
}

/** A host may fold or indent lines in its own way. */
function essenceOf(sql: string): string {
  return outlineOf(sql).uncommented.replace(/\s+/g, ' ').trim();
}
