import { spanOf } from '../../src/source/span.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import type { GroupingElement } from '../../src/syntax/tree/index.js';
import { isGroupingConstruct, keysOf } from '../../src/syntax/walk.js';
import { isWindowBound, type Site } from './site.js';

const LINE_WIDTH = 100;

/** Makes the GROUP BY the window's bounds and one flat GROUPING SETS list. */
export function writeExplicitSets(site: Site, draft: Draft): void {
  const { groupBy, sets, keys, rolledUp, context } = site;
  const { layout, statement } = context;
  const isBareBound = (element: GroupingElement): boolean =>
    !isGroupingConstruct(element) && isWindowBound(element, site);
  const first = groupBy.elements.findIndex((element) => !isBareBound(element));
  const replaced = groupBy.elements.slice(
    first,
    groupBy.elements.findLastIndex((element) => !isBareBound(element)) + 1,
  );
  const [head] = replaced;
  if (!head) return;

  const bounds = new Map([...keys].filter(([id, key]) => !rolledUp.has(id) && isWindowBound(key, site)));
  const holdsBound = replaced.flatMap(keysOf).some((key) => bounds.has(statement.identity.of(key)));
  const isFlat = replaced.length === 1 && head.kind === 'groupingSets' && !head.elements.some(isGroupingConstruct);
  if (isFlat && !holdsBound && !groupBy.distinct) return;

  const untouched = [...groupBy.elements.slice(0, first), ...groupBy.elements.slice(first + replaced.length)].flatMap(
    keysOf,
  );
  const alreadyOutside = new Set(untouched.map((key) => statement.identity.of(key)));
  const hoisted = [...bounds].filter(([id]) => !alreadyOutside.has(id)).map(([, key]) => `${layout.flat(key)}, `);
  const texts = new Map([...keys].map(([id, key]) => [id, layout.flat(key)]));
  const lists = sets.map(
    (set) => `(${[...set.keys()].flatMap((id) => (bounds.has(id) ? [] : texts.get(id))).join(', ')})`,
  );

  const construct = replaced.find(isGroupingConstruct) ?? head;
  const opening = `${hoisted.join('')}${layout.keywordsLike(construct.start)('GROUPING SETS')} (`;
  const inline = `${opening}${lists.join(', ')})`;
  const inside = layout.breakLike(head.start, 1);
  const fits =
    layout.columnOf(head.start) + inline.length <= LINE_WIDTH || (inline.length <= 60 && !layout.spansLines(head));
  draft.replace(
    spanOf(head, replaced.at(-1) ?? head),
    fits ? inline : `${opening}${inside}${lists.join(`,${inside}`)}${layout.breakLike(head.start)})`,
  );
  if (groupBy.distinct) {
    const { start, end } = groupBy.distinct;
    draft.overwrite({ start, end: layout.script.text[end] === ' ' ? end + 1 : end }, '');
  }
}
