import { expect, test } from '@jest/globals';
import { lintFile } from '../../src/compiler/lint/index.js';
import { resolveOptions } from '../../src/compiler/options.js';
import { BASES, mutantsOf } from './mutants.js';
import { MUTATIONS } from './mutations.js';
import { scoreOf } from './score.js';

const sample = mutantsOf('a', 1000);

test('a seed gives one sample of distinct scripts, and another seed another', () => {
  expect(mutantsOf('a', 50)).toEqual(sample.slice(0, 50));
  expect(mutantsOf('b', 50)).not.toEqual(sample.slice(0, 50));
  expect(new Set([...BASES, ...sample.map(({ sql }) => sql)]).size).toBe(BASES.length + sample.length);
});

test('every mutation finds a place', () => {
  expect(new Set(sample.map(({ mutation }) => mutation))).toEqual(new Set(MUTATIONS.map(({ name }) => name)));
});

test.each(['1.20', '2.3'])('the valid scripts have no finding on %s, but for their group windows', (flink) => {
  const findings = BASES.flatMap((sql) => lintFile('job.sql', sql, resolveOptions({ flink })));
  expect(findings.filter(({ rule, severity }) => rule !== 'group-window' && severity !== 'note')).toEqual([]);
});

test('only a finding that the mutation brought counts', () => {
  const warning = (rule: string) => ({ rule, severity: 'warning', message: '' });
  const lint = (sql: string) => [
    warning('old'),
    ...(sql === 'warned' ? [warning('new')] : sql === 'error' ? [{ ...warning('new'), severity: 'error' }] : []),
  ];
  const judged = ['silent', 'warned', 'error'].flatMap((sql) =>
    [undefined, 'no'].map((refusal) => ({ mutation: '', base: 'base', sql, refusal })),
  );
  expect(scoreOf(judged, lint)).toMatchObject({
    falseAlarms: [{ sql: 'error' }],
    warned: [{ sql: 'warned' }],
    missed: [{ sql: 'silent' }],
    shareFound: 2 / 3,
  });
});
