import type { BoundStatement } from '../../src/analysis/bound.js';
import type { Finding } from '../../src/source/diagnostic.js';
import type { Edit } from '../../src/source/edits.js';
import { sorted } from '../../src/source/lists.js';
import type { Span } from '../../src/source/span.js';
import { wordSet } from '../../src/syntax/keywords.js';
import { tokensIn } from '../../src/syntax/lexer.js';
import { present } from '../../src/syntax/walk.js';

/** What became of one group window. Its span is its call in GROUP BY. */
export interface WindowOutcome {
  readonly span: Span;
  readonly outcome: 'rewritten' | 'check' | 'left';
  /** Why it was left, or what to check or to know. */
  readonly findings: readonly Finding[];
  /** The rewrite of its whole statement. The windows of a statement share one list. */
  readonly edits?: readonly Edit[];
}

const KINDS = wordSet('TUMBLE HOP SESSION');

/** Each window of a statement names its first error, and says whether there are more. */
const MOST_ERRORS = 2;

/** `findings` are the statement's own. */
export function outcomesOf(
  windows: readonly Span[],
  findings: readonly Finding[],
  edits: readonly Edit[],
): WindowOutcome[] {
  if (!windows.length) return [];
  const errors = findings.filter(({ severity }) => severity === 'error').slice(0, MOST_ERRORS);
  const verdicts = new Map<number, Finding[]>();
  for (const finding of findings) {
    if (finding.rule !== 'group-window') continue;
    const own = verdicts.get(finding.span.start) ?? [];
    own.push(finding);
    verdicts.set(finding.span.start, own);
  }
  return windows.map(({ start, end }) => {
    const own = verdicts.get(start) ?? [];
    if (!edits.length) return { span: { start, end }, outcome: 'left', findings: own.length ? own : errors };
    const outcome = own.some(({ severity }) => severity === 'warning') ? 'check' : 'rewritten';
    return { span: { start, end }, outcome, findings: own, edits };
  });
}

/** In the order of the text. */
export function groupWindowsOf({ node, selects }: BoundStatement, text: string): Span[] {
  if (node.kind === 'invalid') return likelyGroupWindows(text, node);
  return sorted(present(selects.map(({ groupWindows }) => groupWindows.at(0)?.call)), (a, b) => a.start - b.start);
}

/** In text that cannot be parsed: each call of TUMBLE, HOP or SESSION that does not look like a TVF. */
function likelyGroupWindows(text: string, span: Span): Span[] {
  const tokens = tokensIn(text, span);
  const keyAt = (index: number): string => tokens[index]?.key ?? '';
  const windows: { start: number; end: number }[] = [];
  const open: ({ end: number } | undefined)[] = [];
  tokens.forEach((token, index) => {
    const closed = token.key === ')' && open.pop();
    if (closed) closed.end = token.end;
    if (token.key !== '(') return;
    const name = tokens[index - 1];
    const inFrom = ['FROM', 'JOIN', '.'].includes(keyAt(index - 2)) || keyAt(index - 3) + keyAt(index - 2) === 'TABLE(';
    const overTable = keyAt(index + 1) === 'TABLE' || keyAt(index + 2) === '=>' || keyAt(index + 2) === 'SELECT';
    const window =
      name && KINDS.has(name.key) && !inFrom && !overTable ? { start: name.start, end: name.end } : undefined;
    if (window) windows.push(window);
    open.push(window);
  });
  return windows;
}
