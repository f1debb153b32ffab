import { applyEdits, type Edit } from '../../source/edits.js';
import { CannotEdit, type Embedding } from '../embedding.js';
import { placeholderFor, runsOf, type Literal, type Meaning, type Part } from '../quoting/parts.js';
import { embeddingOf } from '../quoting/write-back.js';
import { outlineOf } from '../sql-text.js';
import type { Program } from './tokens.js';
import type { FormatCall } from './usage.js';

type Style = FormatCall['style'];

const PATTERNS: Readonly<Record<Style, RegExp>> = {
  percent: /%%|%n|%(?<key>\d+\$|\(\w+\))?[-#+0,<]*\d*(?:\.\d+)?[sSdfri]/g,
  braces: /\{\{|\}\}|\{(?<key>[\w.[\]]+)?(?:![rsa])?(?::[^{}]*)?\}/g,
};

/** For a template that is filled in another file. In SQL's own quotes, only an interval's are telling. */
function guessStyle(text: string): Style | undefined {
  const { bare, uncommented } = outlineOf(text);
  if (/%(?:\d+\$|\(\w+\))?[sd]\b/.test(bare) || /INTERVAL\s+'%/i.test(uncommented)) return 'percent';
  return /(?<![$#{])\{\w*\}/.test(bare) || /INTERVAL\s+'\{(?!\{)/i.test(uncommented) ? 'braces' : undefined;
}

/** The string with its format placeholders read as `${…}`. */
export function formatted(program: Program, parts: readonly Part[], calls: readonly FormatCall[]): Embedding {
  const { text: host, language } = program;
  const plain = embeddingOf(host, parts, language.joining);
  const style = calls[0]?.style ?? guessStyle(plain.text);
  if (!style) return plain;

  const call = calls.length === 1 ? calls[0] : undefined;
  const values = call?.arguments.map((argument) => program.sourceOf(argument)) ?? [];
  const tokens = [...plain.text.matchAll(PATTERNS[style])];
  const count = tokens.filter(isPositional).length;
  // Only then is it known which value each placeholder takes, and that no other placeholder counts positions.
  const known =
    count === values.length &&
    !values.some((value) => /^\*|^\w+\s*=[^=]|\+\+|_\*$/.test(value)) &&
    !tokens.some((token) => /^\d/.test(token.groups?.key ?? '') || token[0].includes('<'));

  const valueOf = new Map<string, string>();
  let position = 0;
  const meaningOf = (match: RegExpExecArray): Meaning => {
    const [whole] = match;
    if (whole === '%n') return '\n';
    if (/^(?:%%|\{\{|\}\})$/.test(whole)) return whole.charAt(0);
    if (!isPositional(match)) return { text: placeholderFor(namedValue(match, values)), hole: 'named' };
    const value = known ? (values[position++] ?? '') : `${whole.replace(/[{}]/g, '')}?`;
    const text = placeholderFor(/^(?:%[sd]|\{\})$/.test(whole) || !known ? value : value + whole);
    valueOf.set(text, value);
    return { text, hole: 'positional' };
  };
  const read = (literal: Literal): Literal => ({
    ...literal,
    runs: literal.runs.flatMap((run) => (run.verbatim ? runsOf(host, run, PATTERNS[style], meaningOf) : [run])),
    quoting: {
      ...literal.quoting,
      escape: (text) => literal.quoting.escape(text.replace(style === 'percent' ? /%/g : /[{}]/g, '$&$&')),
      lineBreak: literal.quoting.lineBreak === '\\n' && plain.text.includes('%n') ? '%n' : literal.quoting.lineBreak,
    },
  });
  const sql = embeddingOf(
    host,
    parts.map((part) => (part.kind === 'literal' ? read(part) : part)),
    language.joining,
  );
  const valuesIn = (text: string): string[] =>
    (text.match(/\$\{[^{}]*\}/g) ?? []).flatMap((name) => valueOf.get(name) ?? []);

  return {
    ...sql,
    lift(edits) {
      const moves = edits.some((edit) => valuesIn(sql.text.slice(edit.start, edit.end) + edit.text).length > 0);
      if (!moves) return sql.lift(edits);
      const reordered = known && call ? argumentsEdit(program, call, valuesIn(applyEdits(sql.text, edits))) : undefined;
      if (reordered) return [...sql.lift(edits), reordered];
      throw new CannotEdit(
        'the change moves format placeholders that take their values by position, and the values are not in one plain list in this file',
      );
    },
  };
}

function isPositional({ 0: whole, groups }: RegExpExecArray): boolean {
  return groups?.key === undefined && !/^(?:%%|%n|\{\{|\}\})$/.test(whole);
}

/** `%1$s` and `%3$s` are one placeholder if they take the same value. */
function namedValue({ 0: whole, groups }: RegExpExecArray, values: readonly string[]): string {
  const key = groups?.key ?? '';
  const value = /^\d+\$?$/.test(key) ? values[parseInt(key) - (key.endsWith('$') ? 1 : 0)] : undefined;
  const flags = whole.replace(key, '').replace(/^[%{]|[sd}]$/g, '');
  return `${value === undefined ? key : `@${value}`}${flags}`;
}

/** An interval stands two or three times in a group window, and once in a TVF, so the list of values must follow. */
function argumentsEdit(program: Program, call: FormatCall, values: readonly string[]): Edit | undefined {
  const [first, last] = [call.arguments[0], call.arguments.at(-1)];
  const gaps = call.arguments.slice(1).map(({ start }, index) => program.text.slice(call.arguments[index]?.end, start));
  if (!first || !last || !values.length || gaps.some((gap) => !/^[\s,]*$/.test(gap))) return undefined;
  const list = values.join(gaps.every((gap) => gap === gaps[0]) ? (gaps[0] ?? ', ') : ', ');
  const needsComma = call.operand === 'tuple' && values.length === 1 && !/^\s*,/.test(program.text.slice(last.end));
  const text = call.operand === 'bare' && values.length > 1 ? `(${list})` : list + (needsComma ? ',' : '');
  return { start: first.start, end: last.end, text };
}
