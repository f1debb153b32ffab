import type { BoundSelect } from '../../analysis/bound.js';
import type { Edit } from '../../source/edits.js';
import { tokensIn } from '../../syntax/lexer.js';
import type { OrderItem } from '../../syntax/tree/index.js';
import { quoteName } from '../../flink/sql-text.js';
import { nodesOf } from './nodes.js';
import { editedTexts, study, type Study } from './study.js';

interface Ranking {
  readonly select: BoundSelect;
  readonly orderBy: readonly OrderItem[];
}

/**
 * The two queries with each Top-N ordered by all of its input's columns, after its own keys. Which row wins a tie is
 * not defined, and Flink's two Top-N operators choose differently. Undefined if they have no Top-N, or do not order
 * theirs alike: a rewrite that lost a key must not be given it back.
 */
export function withTiesBroken(before: Study, after: Study): { before: Study; after: Study } | undefined {
  const keys = keysOf(before);
  return keys && keys === keysOf(after) ? { before: broken(before), after: broken(after) } : undefined;
}

/** An order by a time attribute is a deduplication, in which arrival decides a tie. */
function rankingsOf({ analysis }: Study): Ranking[] {
  const isTime = ({ expression }: OrderItem): boolean => {
    const attribute = expression.kind === 'name' && analysis.references.get(expression)?.column.facts.attribute;
    return attribute === 'event' || attribute === 'processing';
  };
  const selects = analysis.statements.flatMap((statement) => statement.selects).filter(({ node }) => !node.groupBy);
  return selects.flatMap((select) =>
    select.node.items.flatMap(({ expression }) => {
      const [call] = nodesOf(expression, 'call');
      const orderBy = call?.key === 'ROW_NUMBER' ? (call.over?.orderBy ?? []) : [];
      return orderBy.length && !orderBy.some(isTime) ? [{ select, orderBy }] : [];
    }),
  );
}

function keysOf(subject: Study): string {
  const { text } = subject.analysis.script;
  const wordsOf = ({ expression, descending, nulls }: OrderItem): unknown => [
    tokensIn(text, expression).map(({ key, start, end }) => key || text.slice(start, end)),
    descending,
    nulls,
  ];
  return rankingsOf(subject)
    .map(({ orderBy }) => JSON.stringify(orderBy.map(wordsOf)))
    .join();
}

function broken(subject: Study): Study {
  const edits = rankingsOf(subject).map(({ select, orderBy }): Edit => {
    const taken = new Set(
      orderBy.map(
        ({ expression }) => expression.kind === 'name' && subject.analysis.references.get(expression)?.column,
      ),
    );
    const names = select.scope.relations.flatMap(({ path, columns }) =>
      columns
        .filter((column) => !taken.has(column) && !column.facts.bound && !column.hidden)
        .map(({ name }) => [...path.slice(-1), name].map(quoteName).join('.')),
    );
    const end = orderBy.at(-1)?.end ?? 0;
    return {
      start: end,
      end,
      text: names
        .sort()
        .map((name) => `, ${name}`)
        .join(''),
    };
  });
  return study({ ...subject, ...editedTexts(subject, edits) });
}
