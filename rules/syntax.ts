import type { Rule } from './engine/rule.js';

/** The parser reports it. */
export const syntax: Rule = {
  id: 'syntax',
  severity: 'error',
  summary: 'SQL that cannot be read',
  explanation:
    'No other rule sees a statement that cannot be read, but the statements after it are still checked. In a file that is not SQL, it is reported only for text that holds a window.',
  example: { bad: "SELECT shop FROM 'sales';", good: 'SELECT shop FROM `sales`;' },
};
