import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { folderWith, wsqlc } from '../support/command.js';

export const TABLES = `CREATE TABLE orders (shop STRING, amount DECIMAL(10, 2), ts TIMESTAMP(3), WATERMARK FOR ts AS ts);\n`;

export const REVENUE = `SELECT shop, SUM(amount) AS total
FROM orders
GROUP BY shop, TUMBLE(ts, INTERVAL '1' MINUTE);
`;

/** Its error is at line 2, column 13. */
export const BROKEN = REVENUE.replace('FROM orders', 'FROM orders 7');

/** The statements that run a pipeline of REVENUE, and leave its rows in `rows`. */
export const RUN_REVENUE = `const rows = [];
const pipeline = createPipeline({ onResult: (row) => rows.push(row) });
for (const amount of ['0.10', '0.20']) pipeline.push('orders', { shop: 'north', amount, ts: '2024-03-01 09:00:00' });
pipeline.end();
`;

export const ROWS = [{ shop: 'north', total: '0.30' }];

type Content = string | Uint8Array | object;

/** A folder of files, in which objects are written as JSON. */
export function project(files: Record<string, Content>) {
  const root = folderWith({});
  const path = (name: string) => join(root, name);
  const write = (name: string, content: Content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(
      path(name),
      typeof content === 'string' || ArrayBuffer.isView(content) ? (content as string) : JSON.stringify(content),
    );
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    root,
    path,
    write,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    wsqlc: (...args: string[]) => wsqlc(args, { cwd: root }),
    /** Makes this checkout the project's wsqlc. */
    link() {
      mkdirSync(path('node_modules'));
      symlinkSync(resolve('.'), path('node_modules/wsqlc'), 'junction');
    },
  };
}
