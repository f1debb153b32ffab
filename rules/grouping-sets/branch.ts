import { plainReference } from '../../src/analysis/bind/names.js';
import { GROUPING_FUNCTIONS } from '../../src/analysis/functions.js';
import type { GroupingSet } from '../../src/analysis/grouping-sets.js';
import { typeText } from '../../src/analysis/type-text.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import type { Call, Expression } from '../../src/syntax/tree/index.js';
import type { Sealer } from '../engine/seal.js';
import type { Site } from './site.js';

/** The SELECT for one grouping set. */
export interface Branch {
  readonly set: GroupingSet;
  /** How many equal sets come before it. */
  readonly repetition: number;
  /** The mentions of bounds to seal. */
  readonly sealed: ReadonlySet<Expression>;
  readonly sealer: Sealer;
}

/** Puts NULL for the keys that the branch lacks, constants for GROUPING, and seals. Returns the nodes that it replaced. */
export function substitute(expression: Expression, branch: Branch, site: Site, draft: Draft): Expression[] {
  const { identity } = site.context.statement;
  const keyword = draft.layout.keywordsLike(site.select.node.start);
  const replaced: Expression[] = [];
  site.matcher.walk(expression, (node) => {
    if (node.kind === 'parenthesized') return true;
    const id = identity.of(node);
    const { opening } = branch.sealer;
    if (branch.sealed.has(node))
      draft.overwrite(node, opening + draft.layout.textOf(node) + branch.sealer.closing(draft.layout.flat(node)));
    else if (branch.set.has(id) || site.matcher.foldsRows(node)) return false;
    else if (site.keys.has(id)) draft.replace(node, typedNull(node, site, keyword));
    else if (node.kind === 'call' && GROUPING_FUNCTIONS.has(node.key)) {
      draft.replace(node, `${keyword('CAST')}(${groupingValue(node, branch, site)} ${keyword('AS BIGINT')})`);
    } else return true;
    replaced.push(node);
    return false;
  });
  return replaced;
}

/** Flink refuses a bare NULL under UNION ALL. */
function typedNull(
  key: Expression,
  { context: { analysis, layout } }: Site,
  keyword: (words: string) => string,
): string {
  const type = key.kind === 'cast' ? key.type : plainReference(key, analysis.references)?.column.facts.declared;
  const text = type && typeText(type, keyword);
  if (text) return `${keyword('CAST')}(${keyword('NULL AS')} ${text})`;
  const ofKeyType = `${keyword('MIN')}(${layout.flat(key)})`;
  return `${keyword('NULLIF')}(${ofKeyType}, ${ofKeyType})`;
}

/** GROUPING and GROUPING_ID are one bit mask, with the first argument highest. */
function groupingValue({ key, args }: Call, { set, repetition }: Branch, { context }: Site): bigint {
  if (key === 'GROUP_ID') return BigInt(repetition);
  return args.reduce((mask, argument) => mask * 2n + (set.has(context.statement.identity.of(argument)) ? 0n : 1n), 0n);
}

/** Edits GROUP BY and HAVING. */
export function editGrouping(branch: Branch, site: Site, draft: Draft): void {
  const { groupBy, select, keys } = site;
  const { having } = select.node;
  const { layout } = draft;
  const keyword = layout.keywordsLike(groupBy.start);
  if (having) substitute(having.body, branch, site, draft);
  if (branch.set.size || !keys.size) {
    const list = [...branch.set.values()].map((key) => layout.flat(key)).join(', ') || '()';
    draft.replace({ start: (groupBy.distinct ?? groupBy.elements[0]).start, end: groupBy.end }, list);
    return;
  }
  // Over no rows, Flink gives no row for the empty set, but one for an aggregate with no GROUP BY.
  const hasRows = `${keyword('COUNT')}(*) > 0`;
  if (!having) return draft.replace(groupBy, `${keyword('HAVING')} ${hasRows}`);
  draft.replace({ start: groupBy.start, end: having.start }, '');
  draft.prepend(having.body.start, '(');
  draft.append(having.end, `) ${keyword('AND')} ${hasRows}`);
}
