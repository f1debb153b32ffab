import { bindingCheck } from './engine/binding-check.js';

export const insertColumns = bindingCheck({
  id: 'insert-columns',
  summary: "An INSERT that does not fit its table's columns",
  explanation:
    'Columns go by position, not by name. Flink widens a value, but does not narrow it or turn it into text: a BIGINT needs a CAST to go into an INT. A list of columns must hold all that are NOT NULL, and none that is computed or virtual.',
  example: {
    bad: `CREATE TABLE totals (shop STRING, n INT) WITH ('connector' = 'blackhole');
INSERT INTO totals SELECT shop, item FROM sales;`,
    good: `CREATE TABLE totals (shop STRING, n INT) WITH ('connector' = 'blackhole');
INSERT INTO totals SELECT shop, qty FROM sales;`,
  },
});
