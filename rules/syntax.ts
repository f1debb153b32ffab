import type { Rule } from './engine/rule.js';

/** The parser reports it. */
export const syntax: Rule = {
  id: 'syntax',
  severity: 'error',
  summary: 'SQL that cannot be read',
  explanation:
    'No other rule sees a statement that cannot be read, but the statements after it are still checked. In a file that is not SQL, it is reported only for text that holds a window.',
  fixes:
    'Writes `=` for `==`, and back quotes around a name such as `order`. Text in double quotes becomes a string or a name where its place or the DDL shows which it is.',
  example: { bad: 'SELECT qty FROM sales WHERE shop = "north";', good: "SELECT qty FROM sales WHERE shop = 'north';" },
};
