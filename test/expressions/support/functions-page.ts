import { AREAS, sinceOf, type Entry } from './examples.js';

export const START = '<!-- The tables below come from src/plan/expressions/functions. -->';

const cell = (text: string) => text.replaceAll('|', '\\|');

function row(entry: Entry): string {
  const { usage, doc } = entry;
  const since = sinceOf(entry);
  return `| \`${cell(usage)}\` | ${cell(doc)}${since ? ` From Flink ${since}.` : ''} |`;
}

/** The part of docs/functions.md that the function table gives. */
export function functionTables(): string {
  return AREAS.map(({ title, functions }) => {
    return [`## ${title}`, '', '| Form | Result |', '| --- | --- |', ...functions.map(row), ''].join('\n');
  }).join('\n');
}
