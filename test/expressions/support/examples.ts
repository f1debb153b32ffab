import type { FlinkVersion } from '../../../src/analysis/flink-versions.js';
import { firstVersionWith } from '../../../src/analysis/signatures/index.js';
import { CASTS } from '../../../src/plan/expressions/functions/casts.js';
import { CLOCK } from '../../../src/plan/expressions/functions/clock.js';
import type { SqlFunction } from '../../../src/plan/expressions/functions/entry.js';
import { FUNCTION_AREAS } from '../../../src/plan/expressions/functions/table.js';

export type Entry = Omit<SqlFunction, 'takes'>;

/** The first version that has the function, where that is later than 1.20. */
export function sinceOf({ names }: Entry): FlinkVersion | undefined {
  return firstVersionWith(names[0], '1.20');
}

export const AREAS: readonly { title: string; functions: readonly Entry[] }[] = [
  ...FUNCTION_AREAS,
  { title: 'Casts', functions: CASTS },
];

export interface Probe {
  readonly sql: string;
  /** How far its value must agree with Flink's. The default is exactly. */
  readonly agreement?: 'nearly' | 'type only';
}

const UNSEEDED = /^(?:(?:RAND|UUID)\(\)|RAND_INTEGER\(\w+\))$/;

export function examplesOf(entries: readonly Entry[], flink: FlinkVersion): Probe[] {
  return entries
    .filter(({ names }) => !firstVersionWith(names[0], flink))
    .flatMap((entry) => {
      const onClock = CLOCK.some((other) => other === entry);
      const agreement = onClock ? 'type only' : entry.inexact && 'nearly';
      return entry.examples.map((sql) => ({ sql, agreement: UNSEEDED.test(sql) ? 'type only' : agreement }));
    });
}
