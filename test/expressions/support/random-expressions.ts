import { Refusal } from '../../../src/plan/refusal.js';
import { RowError } from '../../../src/runtime/row-error.js';
import { evaluator, HELD_ROWS, typed, type Settings } from './compiled.js';

/** For each sort of value, its leaves and then its forms. A capital after # is a hole for that sort. */
const GRAMMAR: Record<string, [leaves: string, forms: string]> = {
  I: [
    'i; j; ti; si; l; id; 2; -3; 1000',
    `(#I + #I); (#I - #I); (#I * #I); (#I / NULLIF(#I, 0)); MOD(#I, NULLIF(#I, 0)); (- #I); ABS(#I); CAST(#N AS INT);
    CAST(#N AS BIGINT); CAST(#I AS SMALLINT); CHAR_LENGTH(#S); POSITION(#S IN #S); EXTRACT(HOUR FROM #T); DAYOFYEAR(#T);
    TIMESTAMPDIFF(MINUTE, #T, #T); CASE WHEN #B THEN #I ELSE #I END; COALESCE(#I, #I); GREATEST(#I, #I); ai[j]; r.a`,
  ],
  D: [
    'p; q; w; x; 0.175; 2.50; -1.5; 100.0',
    `(#D + #D); (#D - #I); (#D * #D); (#I * #D); (#D / NULLIF(#D, 0)); (#D / 3); MOD(#D, NULLIF(#D, 0));
    ROUND(#D, 1); TRUNCATE(#D, 2); FLOOR(#D); ABS(#D); (- #D); CAST(#D AS DECIMAL(12, 4)); CAST(#I AS DECIMAL(20, 2));
    CASE WHEN #B THEN #D ELSE #I END; COALESCE(#D, #D); IF(#B, #D, #D)`,
  ],
  F: [
    'd; e; f',
    '(#F + #N); (#N * #F); (#F - #F); (#F / #F); CAST(#N AS DOUBLE); ABS(#F); FLOOR(#F); IF(#B, #F, #N); COALESCE(#F, #D)',
  ],
  N: ['i; p; d', '#I; #D; #F'],
  S: [
    "s; t; n; 'b'; 'a c'; r.b",
    `(#S || #S); UPPER(#S); TRIM(#S); SUBSTRING(#S, ti, 3); RIGHT(#S, 2); REVERSE(#S); CONCAT_WS('-', #S, #S);
    REPLACE(#S, 'b', #S); CAST(#I AS STRING); CAST(#D AS STRING); CAST(#T AS STRING); CAST(#B AS STRING); NULLIF(#S, #S);
    DATE_FORMAT(#T, 'yyyy-MM-dd HH'); CASE WHEN #B THEN #S WHEN #B THEN #S END; COALESCE(#S, #S); IF(#B, #S, #S)`,
  ],
  T: [
    "ts; ts6; TIMESTAMP '2024-03-01 00:00:00'",
    `(#T + INTERVAL '90' MINUTE); (#T - INTERVAL '1' MONTH); FLOOR(#T TO HOUR); CAST(#T AS TIMESTAMP(3));
    CAST(dt AS TIMESTAMP(3)); CAST(ltz AS TIMESTAMP(3)); TIMESTAMPADD(DAY, ti, #T); CASE WHEN #B THEN #T ELSE #T END`,
  ],
  B: [
    'b; (i > 0); (s = t)',
    `(#I < #I); (#I = #I); (#D >= #D); (#D <> #I); (#F > #N); (#S <= #S); (#S = #S); (#T < #T); (#B AND #B); (#B OR #B);
    (NOT #B); (#N IS NULL); (#B IS NOT TRUE); (#I BETWEEN #I AND #I); (#I IN (0, 1, 2, 7, -7)); (#S LIKE '%b_');
    (#D IS DISTINCT FROM #D)`,
  ],
};

/** Nested expressions that fail on no sample row, the same for the same seed. */
export function randomExpressions(seed: number, count: number, settings: Settings = {}): string[] {
  let state = seed;
  const below = (limit: number) => (state = (state * 48271) % 2147483647) % limit;
  const grow = (sort: string, depth: number): string => {
    const choices = GRAMMAR[sort]![depth === 0 || (depth < 3 && below(4) === 0) ? 0 : 1].split(/;\s+/);
    return choices[below(choices.length)]!.replace(/#([A-Z])/g, (_, hole) => grow(hole, depth - 1));
  };
  const found = new Set<string>();
  while (found.size < count) {
    const sql = grow('IDDFSTBB'.charAt(below(8)), 3);
    try {
      HELD_ROWS.forEach(evaluator(typed(sql, settings)));
      found.add(sql);
    } catch (error) {
      if (!(error instanceof RowError || error instanceof Refusal)) throw error;
    }
  }
  return [...found];
}
