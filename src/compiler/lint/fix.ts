import { groupWindow } from '../../../rules/group-window/index.js';
import { editHost, pieceAt } from '../../hosts/index.js';
import type { Finding } from '../../source/diagnostic.js';
import { forwardMapper, type Edit } from '../../source/edits.js';
import { statementAt } from '../../syntax/statement-at.js';
import { inspect, type Inspection, type LintOptions } from './inspect.js';

/** One fix can uncover another, as a respelled interval does its window's rewrite. */
const MOST_ROUNDS = 8;

export interface Fixed {
  readonly file: Inspection;
  /** How many findings of each rule were mended. */
  readonly mended: ReadonlyMap<string, number>;
  /** What to check in the windows that were rewritten, with spans in the new script. */
  readonly cautions: readonly Finding[];
}

export function fixAll(first: Inspection, options: LintOptions): Fixed {
  const mended = new Map<string, number>();
  let cautions: Finding[] = [];
  let file = first;
  for (let round = 0; round < MOST_ROUNDS && file.sql; round++) {
    const { text, fixes } = tryFixes(file);
    if (text === file.text) break;
    const next = inspect(file.name, text, options);
    // A fix that does not parse is a fault of ours, and must not reach the user's file.
    if (!next.sql || next.sql.parsed.errors.length > file.sql.parsed.errors.length) break;
    for (const { rule } of fixes) mended.set(rule, (mended.get(rule) ?? 0) + 1);
    cautions = carriedOver([...cautions, ...cautionsOf(file, fixes)], fixes, file, next);
    file = next;
  }
  return { file, mended, cautions };
}

/** The fixable findings that the file's own quoting cannot take. */
export function unwritable(file: Inspection): Set<Finding> {
  const { script } = file.sql ?? {};
  if (!script?.embedded) return new Set();
  const { refused } = tryFixes(file);
  return new Set(file.findings.filter(({ span }) => refused.has(pieceAt(script, span.start)?.span.start)));
}

/** One round. A statement takes the fixes of one rule at a time, so that no two can disagree. */
function tryFixes({ name, text, sql, findings }: Inspection): {
  text: string;
  fixes: Finding[];
  refused: Set<number | undefined>;
} {
  if (!sql) return { text, fixes: [], refused: new Set() };
  const rules = new Map<number, string>();
  const chosen = findings.filter(({ rule, span, edits }) => {
    const statement = statementAt(sql.parsed, span);
    if (edits && !rules.has(statement)) rules.set(statement, rule);
    return edits && rules.get(statement) === rule;
  });
  const edited = editHost(name, text, sql.script, editsOf(chosen));
  const refused = new Set<number | undefined>(edited.refused.map(({ span }) => span.start));
  const fixes = chosen.filter(({ span }) => !refused.has(pieceAt(sql.script, span.start)?.span.start));
  return { text: edited.text, fixes, refused };
}

/** The windows of a statement share one list of edits. */
function editsOf(fixes: readonly Finding[]): Edit[] {
  return [...new Set(fixes.map(({ edits = [] }) => edits))].flat();
}

function cautionsOf({ windows }: Inspection, fixes: readonly Finding[]): Finding[] {
  const rewritten = new Set(fixes.filter(({ rule }) => rule === groupWindow.id).map(({ span }) => span.start));
  return windows.flatMap(({ span, findings }): Finding[] => {
    if (!rewritten.has(span.start)) return [];
    return findings.map((finding) => ({ ...finding, severity: 'note' }));
  });
}

/** A host may lay out new text in its own way, so places are counted from the start of their statement. */
function carriedOver(
  cautions: readonly Finding[],
  fixes: readonly Finding[],
  before: Inspection,
  after: Inspection,
): Finding[] {
  const forward = forwardMapper(editsOf(fixes));
  return cautions.flatMap((caution) => {
    const index = before.sql ? statementAt(before.sql.parsed, caution.span) : -1;
    const [old, now] = [before, after].map(({ sql }) => sql?.parsed.statements[index]);
    if (!old || !now) return { ...caution, span: { start: 0, end: 0 } };
    const [moved, span] = [forward(old), forward(caution.span)];
    const place = (offset: number): number => Math.min(now.end, now.start + offset - moved.start);
    return { ...caution, span: { start: place(span.start), end: place(span.end) } };
  });
}
