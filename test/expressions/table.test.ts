import { expect, test } from '@jest/globals';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describeType } from '../../src/analysis/types/describe-type.js';
import { UPDATING } from '../support/cases.js';
import { planned } from './support/compiled.js';
import { AREAS, examplesOf } from './support/examples.js';
import { functionTables, START } from './support/functions-page.js';

const PAGE = 'docs/functions.md';
const entries = AREAS.flatMap((area) => area.functions);

test(`${PAGE} lists the function table (UPDATE_SNAPSHOTS=1 rewrites it)`, () => {
  const [prose] = readFileSync(PAGE, 'utf8').split(START);
  const page = `${prose}${START}\n\n${functionTables()}`;
  // The formatter pads the tables' cells.
  const unpadded = (text: string) => text.replace(/ +/g, ' ').replace(/-{3,}/g, '---');
  if (UPDATING && unpadded(readFileSync(PAGE, 'utf8')) !== unpadded(page)) writeFileSync(PAGE, page);
  expect(unpadded(readFileSync(PAGE, 'utf8'))).toBe(unpadded(page));
});

test('no two entries share a name, and each has an example', () => {
  const names = entries.flatMap((entry) => entry.names);
  expect(names).toEqual([...new Set(names)]);
  expect(entries.filter((entry) => entry.examples.length === 0)).toEqual([]);
});

test('the runtime for values has unique names, so that its parts can be pasted into one module', () => {
  const folder = 'src/runtime/values';
  const sources = readdirSync(folder).map((file) => readFileSync(`${folder}/${file}`, 'utf8'));
  const names: string[] = sources.join('').match(/(?<=^(export )?(function|const|class|type|interface) )\w+/gm) ?? [];
  expect(names.length).toBeGreaterThan(100);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test.each(['1.20', '2.3'] as const)(
  'for Flink %s, the plan gives each example the type that the binder gave it',
  (flink) => {
    const unlike = examplesOf(entries, flink).filter(({ sql }) => {
      const { scalar, bound } = planned(sql, { flink });
      return !bound || describeType(bound) !== describeType(scalar.type);
    });
    expect(unlike).toEqual([]);
  },
);
