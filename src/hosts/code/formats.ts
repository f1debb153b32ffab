import { applyEdits, sortEdits, type Edit } from '../../source/edits.js';
import { withSpansBlanked } from '../blanking.js';
import { CannotEdit, type Embedding } from '../embedding.js';
import { placeholderFor, runsOf, type Literal, type Meaning, type Part, type Run } from '../quoting/parts.js';
import { embeddingOf } from '../quoting/write-back.js';
import { outlineOf } from '../sql-text.js';
import type { Program } from './tokens.js';
import type { FormatCall } from './usage.js';

type Style = FormatCall['style'];

const PATTERNS: Readonly<Record<Style, RegExp>> = {
  percent: /%%|%n|%(?<key>\d+\$|\(\w+\))?[-#+0,<]*\d*(?:\.\d+)?[sSdfri]/g,
  braces: /\{\{|\}\}|\{(?<key>[\w.[\]]+)?(?:![rsa])?(?::[^{}]{0,40})?\}/g,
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

  const isNumberable = style === 'braces' || !language.isPython;
  // Other callers keep their lists of values, so a shared template must say which value each placeholder takes.
  const numbers = known && call?.shared && isNumberable;
  const valueOf = new Map<string, string>();
  let position = 0;
  const meaningOf = (match: RegExpExecArray): Meaning => {
    const [whole] = match;
    if (whole === '%n') return '\n';
    if (/^(?:%%|\{\{|\}\})$/.test(whole)) return whole.charAt(0);
    if (!isPositional(match)) return { text: nameOf(match, numberedValue(match, values)), hole: 'named' };
    const value = known ? (values[position++] ?? '') : '?';
    const [text, index] = [nameOf(match, value), values.indexOf(value)];
    valueOf.set(text, value);
    const numbered = whole.charAt(0) + (style === 'percent' ? `${index + 1}$` : index) + whole.slice(1);
    return { text, hole: 'positional', spelling: numbers ? numbered : undefined };
  };
  const read = (literal: Literal): Literal => {
    const { escape, lineBreak } = literal.quoting;
    const spell = (run: Run): Run => (run.spelling ? { ...run, spelling: escape(run.spelling) } : run);
    return {
      ...literal,
      runs: literal.runs.flatMap((run) =>
        run.verbatim ? runsOf(host, run, PATTERNS[style], meaningOf).map(spell) : [run],
      ),
      quoting: {
        ...literal.quoting,
        escape: (text) => escape(text.replace(style === 'percent' ? /%/g : /[{}]/g, '$&$&')),
        lineBreak: lineBreak === '\\n' && usesPlatformBreaks ? '%n' : lineBreak,
      },
    };
  };
  const usesPlatformBreaks = tokens.some(([whole]) => whole === '%n');
  const sql = embeddingOf(
    host,
    parts.map((part) => (part.kind === 'literal' ? read(part) : part)),
    language.joining,
  );
  const positionalsIn = (text: string): Edit[] =>
    [...text.matchAll(/\$\{[^{}]*\}/g)]
      .filter(([name]) => valueOf.has(name))
      .map(({ 0: name, index }) => ({ start: index, end: index + name.length, text: name }));

  return {
    ...sql,
    lift(edits) {
      const moves = edits.some((edit) => positionalsIn(sql.text.slice(edit.start, edit.end) + edit.text).length > 0);
      if (!moves) return sql.lift(edits);
      if (numbers) return sql.lift([...edits, ...positionalsIn(withSpansBlanked(sql.text, sortEdits(edits)))]);
      const order = positionalsIn(applyEdits(sql.text, edits)).map(({ text }) => valueOf.get(text) ?? '');
      const reordered = known && call && !call.shared ? argumentsEdit(program, call, order) : undefined;
      if (reordered) return [...sql.lift(edits), reordered];
      throw new CannotEdit(
        'the change moves format placeholders that take their values by position, and wsqlc cannot see or reorder every list of those values',
      );
    },
  };
}

function isPositional({ 0: whole, groups }: RegExpExecArray): boolean {
  return groups?.key === undefined && !/^(?:%%|%n|\{\{|\}\})$/.test(whole);
}

/** Placeholders that take one value in one format get one name. */
function nameOf({ 0: whole, groups }: RegExpExecArray, value: string | undefined): string {
  const key = groups?.key ?? '';
  return placeholderFor((value ?? key) + whole.replace(key, '').replace(/^[%{]|[sd}]$/g, ''));
}

function numberedValue({ groups }: RegExpExecArray, values: readonly string[]): string | undefined {
  const key = groups?.key ?? '';
  return /^\d+\$?$/.test(key) ? values[parseInt(key) - (key.endsWith('$') ? 1 : 0)] : undefined;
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
