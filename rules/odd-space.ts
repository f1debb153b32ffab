import { firstAtOrAfter } from '../src/source/span.js';
import type { Check } from './rule.js';

/** SQL copied from a web page often holds no-break spaces. They are read as spaces, but Flink refuses them. */
export const oddSpace: Check = {
  id: 'odd-space',
  check({ analysis: { script }, statement: { node }, report }) {
    const [from, to] = [node.start, node.end].map((offset) =>
      firstAtOrAfter(script.trivia, offset, ({ start }) => start),
    );
    const span = script.trivia.slice(from, to).find(({ kind }) => kind === 'oddSpace');
    if (!span) return;
    const code = script.text.charCodeAt(span.start).toString(16).toUpperCase().padStart(4, '0');
    report('warning', {
      span,
      message: `U+${code} looks like a space, but Flink refuses it`,
      fix: 'replace it, and any like it in this statement, with plain spaces',
    });
  },
};
