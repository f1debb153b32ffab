import { applyEdits } from '../../source/edits.js';
import { CannotEdit, type Embedding } from '../embedding.js';
import { outlineOf } from '../sql-text.js';
import type { Concatenation } from './concatenations.js';
import type { Program } from './tokens.js';

/** The texts that a file gives each of its variables. Scopes are not told apart, so any of them may hold. */
type Values = ReadonlyMap<string, readonly string[]>;

const PLACEHOLDER = /\$\{([^{}]*)\}/g;
const AUXILIARY_CALL = /\b(?:TUMBLE|HOP|SESSION)_(?:START|END|ROWTIME|PROCTIME)(?=\s*\()/i;
/** Keeps the time linear in a file that uses one name for every string. */
const MOST_VALUES = 40;

/** Where a TVF takes less than a group window does. */
const NARROW_PLACES = [
  { place: /\b(?:TUMBLE|HOP|SESSION)\(TABLE\s+\$\{([^{}]*)\}/gi, refuses: /[\s(,]/, takes: "a table's name" },
  { place: /\bDESCRIPTOR\(\$\{([^{}]*)\}\)/gi, refuses: /[\s(.]/, takes: "a column's own name" },
];

export function valuesIn(
  program: Program,
  strings: readonly { concatenation: Concatenation; plain: Embedding }[],
): Values {
  const values = new Map<string, string[]>();
  for (const { concatenation, plain } of strings) {
    const name = variableOf(program, concatenation.first);
    if (name !== undefined) values.set(name, [...(values.get(name) ?? []).slice(0, MOST_VALUES), plain.text]);
  }
  return values;
}

/** The variable that takes the string, through any parentheses, `dedent` or `String.format`. */
function variableOf(program: Program, first: number): string | undefined {
  let before = first - 1;
  while (program.textAt(before) === '(') {
    before--;
    if (/^(?:dedent|format)$/.test(program.textAt(before))) before -= program.textAt(before - 1) === '.' ? 3 : 1;
  }
  if (program.textAt(before) !== '=') return undefined;
  const isTyped = program.textAt(before - 2) === ':' && !program.startsLine(before - 1);
  return program.textAt(before - (isTyped ? 3 : 1));
}

/** The same SQL, which refuses a rewrite that the values of its placeholders would break. */
export function mindingValues(sql: Embedding, values: Values): Embedding {
  return {
    ...sql,
    lift(edits) {
      const makesTvf = edits.some(({ text }) => /\bDESCRIPTOR\(/i.test(text));
      const obstacle = makesTvf ? obstacleIn(applyEdits(sql.text, edits), values) : undefined;
      if (obstacle) throw new CannotEdit(obstacle);
      return sql.lift(edits);
    },
  };
}

function obstacleIn(sql: string, values: Values): string | undefined {
  const outlinesOf = (expression: string): string[] =>
    (values.get(expression.replace(/^(?:this|self|cls)\./, '')) ?? []).map((value) => outlineOf(value).bare);
  const { bare } = outlineOf(sql);
  for (const [, name = ''] of bare.matchAll(PLACEHOLDER)) {
    const call = outlinesOf(name)
      .filter((value) => !/\bGROUP\s+BY\b/i.test(value))
      .map((value) => AUXILIARY_CALL.exec(value)?.[0])
      .find(Boolean);
    if (call) return `the value of ${name} holds ${call.toUpperCase()}, which would have to change with it`;
  }
  for (const { place, refuses, takes } of NARROW_PLACES) {
    for (const [, name = ''] of bare.matchAll(place)) {
      const words = outlinesOf(name).map((value) => value.replace(PLACEHOLDER, '').replace(/` *`/g, '').trim());
      if (words.some((value) => refuses.test(value)))
        return `the value of ${name} is more than ${takes}, which is all that a TVF takes there`;
    }
  }
  return undefined;
}
