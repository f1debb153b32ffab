import { queryWithoutParentheses } from '../src/syntax/walk.js';
import type { Check } from './rule.js';

export const windowInput: Check = {
  id: 'window-input',
  check({ statement, report }) {
    for (const { kind, input } of statement.tvfs) {
      const query = input && queryWithoutParentheses(input);
      if (query?.kind !== 'setOperation') continue;
      report('warning', {
        span: query,
        message: `Flink reads only the first branch of a ${query.operator} that is ${kind}'s argument`,
        detail: "The other branches' rows are lost, with no error.",
        fix: 'wrap it: (SELECT * FROM (…))',
      });
    }
  },
};
