import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { compile, type CompileOptions } from '../src/index.js';
import { tokensIn } from '../src/syntax/lexer.js';
import { parseScript } from '../src/syntax/parse.js';
import { readCases, SCHEMA } from './support/cases.js';
import { GRAMMAR_SAMPLES } from './support/grammar-samples.js';
import { groupingQuery, groupWindowQuery } from './support/random-queries.js';

const SEEDED = { seed: 20_260_101, numRuns: 400 };

const script = fc.oneof(
  fc.constantFrom(...[...readCases('migrate'), ...readCases('grouping')].map(({ input }) => input)),
  fc.oneof(groupWindowQuery, groupingQuery).map(({ sql }) => sql),
);
const options: fc.Arbitrary<CompileOptions> = fc.record({
  schema: fc.constantFrom(SCHEMA, undefined),
  grouping: fc.constantFrom('sets', 'union', 'keep'),
  mode: fc.constantFrom('streaming', 'streaming', 'batch'),
});

const tokensOf = (sql: string) => tokensIn(sql, { start: 0, end: sql.length });
const wordsOf = (sql: string) => tokensOf(sql).map(({ start, end }) => sql.slice(start, end));
const errorsOf = (sql: string, given: CompileOptions) =>
  compile(sql, given).diagnostics.filter(({ severity }) => severity === 'error');

/** Puts `filler(index)` after each token. Two slashes would start a comment of their own. */
function afterEachToken(sql: string, filler: (index: number) => string): string {
  const ends = tokensOf(sql).map(({ end }) => end);
  return (
    ends
      .map((end, index) => sql.slice(ends[index - 1] ?? 0, end) + (sql[end - 1] === '/' ? ' ' : '') + filler(index))
      .join('') + sql.slice(ends.at(-1))
  );
}

test('the output has no errors, and compiling it again changes nothing', () => {
  const property = fc.property(script, options, (sql, given) => {
    const { output } = compile(sql, given);
    expect(errorsOf(output, given)).toEqual([]);
    expect(compile(output, given).output).toBe(output);
  });
  fc.assert(property, SEEDED);
});

test('the text around a rewritten statement comes back byte for byte', () => {
  const untouched = fc.tuple(
    fc.constantFrom(...GRAMMAR_SAMPLES.filter((sql) => !/^(CREATE|SET|ALTER|SHOW)/.test(sql))),
    fc.string({ unit: 'binary' }).map((text) => text.replace(/[\r\n]/g, '')),
    fc.constantFrom('\n', '\n\n\t', '\n \f '),
  );
  const property = fc.property(script, options, untouched, (sql, given, [statement, comment, blanks]) => {
    const around = `-- ${comment}${blanks}${statement}\n;${blanks}\n`;
    expect(compile(`${around}${sql}\n;\n${around}`, given).output).toBe(
      `${around}${compile(sql, given).output}\n;\n${around}`,
    );
  });
  fc.assert(property, SEEDED);
});

test('comments between any two tokens change nothing, and all survive', () => {
  const kinds = fc.array(fc.constantFrom('', '/*#*/', ' /* # TUMBLE(;\n */ ', " -- # it's;\n", '\n'), {
    minLength: 1,
    maxLength: 7,
  });
  const property = fc.property(
    fc.oneof(script, fc.constantFrom(...GRAMMAR_SAMPLES)),
    options,
    kinds,
    (sql, given, fillers) => {
      // An unquoted SET ends at its line.
      fc.pre(!sql.includes('hdfs://'));
      const commented = afterEachToken(sql, (index) => fillers[index % fillers.length].replace('#', `<${index}>`));
      const [plain, result] = [compile(sql, given), compile(commented, given)];
      expect(wordsOf(result.output)).toEqual(wordsOf(plain.output));
      expect(result.diagnostics.map(({ rule }) => rule)).toEqual(plain.diagnostics.map(({ rule }) => rule));
      expect(new Set(result.output.match(/<\d+>/g))).toEqual(new Set(commented.match(/<\d+>/g)));
    },
  );
  fc.assert(property, SEEDED);
});

test('line ends and keyword case follow the input', () => {
  const property = fc.property(script, options, fc.constantFrom('\r\n', '\r'), (sql, given, lineEnd) => {
    const { output } = compile(sql, given);
    expect(compile(sql.replaceAll('\n', lineEnd), given).output).toBe(output.replaceAll('\n', lineEnd));
    // Comments, and names of zones and of Flink's unnamed columns, have their own case.
    fc.pre(!sql.includes('zone'));
    const lowered = compile(sql.toLowerCase(), given).output.replace(/EXPR\$|\/\*.*?\*\//g, (text) =>
      text.toLowerCase(),
    );
    expect(lowered).toBe(output.toLowerCase());
  });
  fc.assert(property, SEEDED);
});

test('mutated input never crashes, and a rewrite never adds a syntax error', () => {
  const junk = [
    '',
    '',
    '(',
    ')',
    ',',
    ';',
    '.',
    "'",
    '`',
    '*',
    '/*',
    '${x}',
    '{% if %}',
    'AS',
    'FROM',
    'NULL',
    'ts',
    'window_end',
    '(SELECT 1)',
  ];
  const mutation = fc.record({
    at: fc.nat(),
    from: fc.nat(),
    text: fc.option(fc.constantFrom(...junk), { freq: 2 }),
    keep: fc.boolean(),
  });
  const property = fc.property(
    fc.oneof(script, script, fc.constantFrom(...GRAMMAR_SAMPLES)),
    options,
    fc.array(mutation, { minLength: 1, maxLength: 3 }),
    (sql, given, mutations) => {
      const words = wordsOf(sql);
      for (const { at, from, text, keep } of mutations)
        words.splice(at % words.length, keep ? 0 : 1, text ?? words[from % words.length]);
      const mutated = words.join(' ');
      const { output, diagnostics } = compile(mutated, given);
      expect(parseScript(output).errors.length).toBe(parseScript(mutated).errors.length);
      for (const { line, column, message } of diagnostics)
        expect([line, column >= 1, /undefined|NaN/.test(message)]).toEqual([1, true, false]);
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: Number(process.env.MUTATION_RUNS ?? 4000) });
});
