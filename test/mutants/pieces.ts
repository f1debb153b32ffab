/** A part of a statement. The mutations find these without the product's parser, so that its faults hide none. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Items with commas between them. `owner` is the keyword of their clause, or the word before their parenthesis. */
export interface List {
  readonly owner: string;
  readonly items: readonly Piece[];
}

const TOKEN = /'[^']*'|`[^`]*`|\d+(?:\.\d+)?|(?:GROUP|ORDER|PARTITION) BY|(?:ARRAY|MAP|ROW)<|\w+|\S/g;
const CLAUSE =
  /^(?:SELECT|FROM|WHERE|HAVING|WINDOW|LIMIT|UNION|INTERSECT|EXCEPT|ROWS|RANGE|MEASURES|ONE|AFTER|PATTERN|DEFINE|\w+ BY)$/;

export function matches(sql: string, pattern: RegExp): Piece[] {
  return [...sql.matchAll(pattern)].map(({ index, 0: text }) => ({ start: index, end: index + text.length, text }));
}

/** Those that are not inside a string. */
export function matchesInCode(sql: string, pattern: RegExp): Piece[] {
  return matches(sql, pattern).filter(({ start }) => sql.slice(0, start).split("'").length % 2 === 1);
}

export function replaced(sql: string, { start, end }: Pick<Piece, 'start' | 'end'>, text: string): string {
  return sql.slice(0, start) + text + sql.slice(end);
}

export function listsIn(sql: string): List[] {
  const lists: List[] = [];
  const open: { owner: string; items: Piece[]; start: number; closer: string }[] = [
    { owner: '', items: [], start: 0, closer: '' },
  ];
  const endItem = (end: number): void => {
    const list = open[open.length - 1];
    const raw = sql.slice(list.start, end);
    const start = end - raw.trimStart().length;
    if (raw.trim()) list.items.push({ start, end: start + raw.trim().length, text: raw.trim() });
    list.start = end + 1;
  };
  const endList = (end: number): string => {
    endItem(end);
    const [{ owner, items, closer }] = open.splice(-1);
    if (items.length) lists.push({ owner, items });
    return closer;
  };
  for (const { start, end, text } of matches(sql, TOKEN)) {
    const { closer, owner } = open[open.length - 1];
    if (text === ',') endItem(start);
    else if (text === closer) endList(start);
    else if (/^[([]$|\w<$/.test(text)) {
      const before = /\w*$/.exec(sql.slice(0, start))?.[0] ?? '';
      const isTable = /^CREATE (?:TEMPORARY )?TABLE \w+ $/.test(sql.slice(0, start));
      const ends = text === '(' ? ')' : text === '[' ? ']' : '>';
      open.push({ owner: isTable ? 'CREATE TABLE' : `${before}${text}`, items: [], start: end, closer: ends });
    } else if (CLAUSE.test(text) && !/\w\($/.test(owner))
      open.push({ owner: text, items: [], start: end, closer: endList(start) });
  }
  while (open.length) endList(sql.length);
  return lists;
}
