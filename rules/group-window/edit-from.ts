import { durationOf, intervalLiteral, isIntervalLiteral } from '../../src/analysis/durations.js';
import { spanOf, spansIn, type Span } from '../../src/source/span.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import { lastPart, type Expression } from '../../src/syntax/tree/index.js';
import type { InputPlan } from './input-plan.js';
import type { Projection } from './projection.js';
import type { Site } from './site.js';

/** Its own definition does not see a WITH's name, so this one hides nothing. */
const HOISTED = 'pattern_matches';

/** Puts the TVF around the FROM clause. It only inserts text, so that a diff shows the old clause inside the new. */
export function editFrom(
  site: Site,
  input: InputPlan,
  projection: Projection | undefined,
  alias: string | undefined,
  draft: Draft,
): void {
  const { from, select, window } = site;
  const { layout } = draft;
  const keyword = layout.keywordsLike(from.start);
  const tvf = `${keyword('TABLE')}(${layout.textOf(window.call.name)}(`;
  const rest = `${argumentsAfterInput(site, input, projection)}))`;
  const [open, close] = input.hoists
    ? [
        `(${keyword('WITH')} ${HOISTED} ${keyword('AS')} `,
        ` ${keyword('SELECT * FROM')} ${tvf}${keyword('TABLE')} ${HOISTED}${rest})`,
      ]
    : [tvf, rest];
  const aliased = alias === undefined ? '' : ` ${keyword('AS')} ${alias}`;

  const wrapped = spanOf(from, input.takesWhere ? (select.node.where ?? from) : from);
  dropDatabasePrefixes(wrapped, site, draft);
  const source = from.body;
  if (!input.wraps && (source.kind === 'namedTable' || source.kind === 'derivedTable')) {
    const argument = source.kind === 'namedTable' ? source.name : source.query;
    // `FROM(SELECT …` has no space to reuse.
    const gap = argument.start === from.start + 'FROM'.length ? ' ' : '';
    draft.prepend(argument.start, `${gap}${open}${source.kind === 'namedTable' ? `${keyword('TABLE')} ` : ''}`);
    draft.append(argument.end, close + (source.alias ? '' : aliased + spaceAfter(argument.end, aliased, draft)));
    return;
  }

  const list = `${keyword('SELECT')} ${movedHints(site, draft)}${projection?.items.join(', ') ?? '*'}`;
  if (!layout.spansLines(wrapped)) {
    draft.prepend(from.start, `${keyword('FROM')} ${open}(${list} `);
    draft.append(wrapped.end, `)${close}${aliased}${spaceAfter(wrapped.end, aliased, draft)}`);
    return;
  }
  const [line, inside] = [layout.breakLike(from.start), layout.breakLike(from.start, 1)];
  draft.indent(wrapped, select.extent);
  draft.prepend(from.start, `${keyword('FROM')} ${open}(${inside}${list}${inside}`);
  const end = layout.afterTrailingComments(wrapped.end);
  draft.append(end, `${line})${close}${aliased}${spaceAfter(end, aliased, draft)}`);
}

/** Inside a TVF's argument, Flink does not find the table of `shop.orders.id`, but does find that of `orders.id`. */
function dropDatabasePrefixes(argument: Span, { context, select }: Site, draft: Draft): void {
  for (const prefix of spansIn(context.statement.databasePrefixes, argument)) {
    if (!draft.hasReplaced(prefix, select.extent)) draft.replace(prefix, '');
  }
}

/** Keeps an alias apart from a word that followed a parenthesis or a quote with no space. */
function spaceAfter(offset: number, aliased: string, { layout }: Draft): string {
  return aliased && /\w/.test(layout.script.text.charAt(offset)) ? ' ' : '';
}

function argumentsAfterInput(
  { window, time, keys, from, context: { layout } }: Site,
  { packsKeys }: InputPlan,
  projection: Projection | undefined,
): string {
  const keyword = layout.keywordsLike(from.start);
  const column = (expression: Expression): string => {
    const projected =
      projection?.ofComputed(expression) ?? (expression.kind === 'name' ? projection?.ofName(expression) : undefined);
    return projected?.text ?? layout.textOf(expression.kind === 'name' ? lastPart(expression) : expression);
  };
  const sessionKeys = window.kind === 'SESSION' ? [...keys.values()] : [];
  const partition = packsKeys && projection ? [projection.ofAllKeys().text] : sessionKeys.map(column);
  const list = partition.length > 1 ? `(${partition.join(', ')})` : partition.join();
  const intervals = window.intervals.map((interval) => {
    const duration = isIntervalLiteral(interval) ? undefined : durationOf(interval);
    return duration === undefined ? layout.flat(interval) : intervalLiteral(duration, keyword);
  });
  return `${list && ` ${keyword('PARTITION BY')} ${list}`}, ${keyword('DESCRIPTOR')}(${column(time)}), ${intervals.join(', ')}`;
}

/** A join hint reaches only the joins of its own SELECT, so it moves in with them. */
function movedHints({ select: { node, scope } }: Site, draft: Draft): string {
  const { layout } = draft;
  if (scope.relations.length < 2) return '';
  const hints = layout.triviaIn({ start: node.start, end: node.items[0].start }).filter(({ kind }) => kind === 'hint');
  for (const { start, end } of hints) {
    const spaced = layout.script.text[start - 1] === ' ' && /\s/.test(layout.script.text.charAt(end));
    draft.overwrite({ start: spaced ? start - 1 : start, end }, spaced ? '' : ' ');
  }
  return hints.map((hint) => `${layout.textOf(hint)} `).join('');
}
