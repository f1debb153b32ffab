import type { Finding } from '../../src/source/diagnostic.js';
import type { WindowOutcome } from './outcomes.js';

/** What lint says of a group window: that it is deprecated, and what a rewrite would come to. */
export function deprecationOf({ span, outcome, findings, edits }: WindowOutcome, text: string): Finding {
  const kind = /^\w*/.exec(text.slice(span.start, span.start + 10))?.[0].toUpperCase();
  const deprecated: Finding = {
    rule: 'group-window',
    severity: 'warning',
    span,
    message: `the ${kind} group window is deprecated`,
  };
  const first = findings.find(({ severity }) => severity !== 'note');
  const reason = first?.message.replace(/^\w+ was (?:left as it is:|rewritten, but) /, '');
  if (outcome === 'left' && first?.rule !== 'group-window')
    return { ...deprecated, fix: 'mend the error in its statement, and it can be rewritten as a window TVF' };
  if (outcome === 'left')
    return {
      ...deprecated,
      message: `${deprecated.message}, but cannot be rewritten: ${reason}`,
      detail: first?.detail,
      fix: first?.fix,
    };
  const detail = reason && `It can be rewritten, but ${reason}.`;
  return { ...deprecated, detail, fix: 'rewrite it as a window TVF', edits };
}
