import { relative, sep } from 'node:path';
import { diffArrays, FILE_HEADERS_ONLY, formatPatch } from 'diff';
import { applyEdits, sortEdits, type Edit } from '../../source/edits.js';
import { firstAtOrAfter } from '../../source/span.js';

const CONTEXT = 3;
/** Past it, a block is shown as removed and added whole, since a shortest diff takes quadratic time. */
const MOST_DIFFERENCES = 1000;

/** Old lines from `from` up to `to`, and the edits that fall in them. */
interface Block {
  readonly from: number;
  to: number;
  readonly edits: Edit[];
}

/** A unified diff that `git apply` takes. Only the lines that the edits touch are compared. */
export function patchOf(name: string, text: string, edits: readonly Edit[]): { header: string; body: string } {
  const path = relative('', name).replaceAll(sep, '/');
  const names = { oldFileName: `a/${path}`, newFileName: `b/${path}`, oldHeader: undefined, newHeader: undefined };
  const rows = rowsOf(text, edits);
  const isShown = (_: string, index: number): boolean =>
    rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some((row) => !row.startsWith(' '));
  const shown = rows.map(isShown);

  let body = '';
  let [oldLine, newLine] = [1, 1];
  for (let start = 0; start < rows.length;) {
    const next = shown.indexOf(!shown[start], start);
    const stretch = rows.slice(start, next < 0 ? rows.length : next);
    const [oldCount = 0, newCount = 0] = ['+', '-'].map((other) => stretch.filter((row) => row[0] !== other).length);
    if (shown[start]) {
      body += `@@ -${oldLine},${oldCount} +${newLine},${newCount} @@\n`;
      body += stretch.map((row) => (row.endsWith('\n') ? row : `${row}\n\\ No newline at end of file\n`)).join('');
    }
    oldLine += oldCount;
    newLine += newCount;
    start += stretch.length;
  }
  return { header: formatPatch({ ...names, hunks: [] }, FILE_HEADERS_ONLY), body };
}

/** Every line, old or new, behind its mark. */
function rowsOf(text: string, edits: readonly Edit[]): string[] {
  const lines = linesOf(text);
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) ?? 0) + line.length);
  const lineAt = (offset: number): number =>
    Math.min(
      lines.length,
      firstAtOrAfter(starts, offset + 1, (start) => start),
    ) - 1;

  const blocks: Block[] = [];
  for (const edit of sortEdits(edits)) {
    const [from, to, last] = [lineAt(edit.start), lineAt(edit.end) + 1, blocks.at(-1)];
    if (!last || from > last.to) blocks.push({ from, to, edits: [edit] });
    else {
      last.to = to;
      last.edits.push(edit);
    }
  }
  const marked = (mark: string, some: readonly string[]): string[] => some.map((line) => mark + line);
  const rows = blocks.flatMap(({ from, to, edits: own }, index) => {
    const before = lines.slice(from, to);
    const after = linesOf(applyEdits(text, own, { start: starts[from] ?? 0, end: starts[to] ?? 0 }));
    const changes = diffArrays(before, after, { maxEditLength: MOST_DIFFERENCES });
    const changed = changes?.flatMap(({ added, removed, value }) => marked(added ? '+' : removed ? '-' : ' ', value));
    const kept = marked(' ', lines.slice(blocks[index - 1]?.to ?? 0, from));
    return [...kept, ...(changed ?? [...marked('-', before), ...marked('+', after)])];
  });
  return [...rows, ...marked(' ', lines.slice(blocks.at(-1)?.to ?? 0))];
}

/** As Git sees them: only LF ends one. */
function linesOf(text: string): string[] {
  return text.split(/(?<=\n)/);
}
