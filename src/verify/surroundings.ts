import { describeType } from '../analysis/types/describe-type.js';
import { Obstacle } from './obstacle.js';
import type { Subject } from './queries/subjects.js';
import { storedColumns, type Table } from './queries/tables.js';

type Options = ReadonlyMap<string, string>;

/** How two statements differ outside their queries. Only keys are named, since a value may be a secret. */
export function surroundingNotes(before: Subject, after: Subject): string[] {
  const notes: string[] = [];
  const note = (was: Options | undefined, is: Options | undefined, words: (keys: string) => string): void => {
    if (!was || !is) return;
    const keys = [...new Set([...was.keys(), ...is.keys()])].filter((key) => was.get(key) !== is.get(key));
    if (keys.length) notes.push(words(keys.map((key) => `'${key}'`).join(', ')));
  };
  const uncompared = (what: string) => (keys: string) => `${what} differ in ${keys}, which is not compared`;

  if (Boolean(before.sink) !== Boolean(after.sink))
    notes.push(`only the ${before.sink ? 'old' : 'new'} statement writes to a table`);
  note(before.options, after.options, (keys) => `the scripts do not SET ${keys} alike`);
  const sources = tablesOf(after);
  for (const [name, { options }] of tablesOf(before))
    note(options, sources.get(name)?.options, uncompared(`the options of ${name}`));
  const [was, is] = [before.sink?.table, after.sink?.table];
  note(was?.options, is?.options, uncompared("the sink's options"));
  note(was && typesOf(was), is && typesOf(is), uncompared("the sink's types and keys"));
  return notes;
}

function tablesOf({ query }: Subject): Map<string, Table> {
  return new Map(query instanceof Obstacle ? [] : query.tables.map(({ name, table }) => [name, table]));
}

function typesOf(table: Table): Options {
  return new Map(
    storedColumns(table).map(({ name, type, typeText }) => [
      name,
      `${type ? describeType(type) : typeText} ${table.primaryKey.includes(name)}`,
    ]),
  );
}
