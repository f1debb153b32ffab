import { expect } from '@jest/globals';
import { sortRows, type Answer, type Outcome } from './answer.js';

/** The same columns and rows, and append-only if the original was. */
export function expectSameAnswer(actual: Outcome, original: Answer, planOnly: boolean): void {
  expect(actual.columns).toEqual(original.columns);
  if (original.appendOnly) expect(actual.appendOnly).toBe(true);
  if (!planOnly) expect(actual.rows).toEqual(sortRows(original.rows ?? []));
}

/** Aggregates that keep their state for ever. */
export function countPlainAggregates({ operators }: Outcome): number {
  return operators.filter((operator) => operator === 'GroupAggregate').length;
}
