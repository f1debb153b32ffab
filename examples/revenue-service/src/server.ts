import { createServer, type IncomingMessage, type Server } from 'node:http';
import { json } from 'node:stream/consumers';
import { createPipeline, RowError, type OrdersRow, type RevenueRow } from './generated/revenue.js';

const MOST_ROWS_KEPT = 1000;

/** Takes an order at POST /orders, and gives the latest closed windows at GET /revenue. */
export function createRevenueServer(): Server {
  const closed: RevenueRow[] = [];
  const pipeline = createPipeline({
    onResult(row) {
      if (closed.push(row) > MOST_ROWS_KEPT) closed.shift();
    },
  });

  async function answer(request: IncomingMessage): Promise<[status: number, body: unknown]> {
    const route = `${request.method} ${request.url}`;
    // JSON has no bigint.
    if (route === 'GET /revenue') return [200, closed.map((row) => ({ ...row, orders: Number(row.orders) }))];
    if (route !== 'POST /orders') return [404, { error: `there is no ${route}` }];
    const order = (await json(request)) as OrdersRow;
    const lateBefore = pipeline.counters.late;
    // The pipeline checks each value against the table's type.
    pipeline.push('orders', order);
    return [202, { late: pipeline.counters.late > lateBefore }];
  }

  return createServer(async (request, response) => {
    const [status, body] = await answer(request).catch((error: Error) => {
      const isBadOrder = error instanceof RowError || error instanceof SyntaxError;
      return [isBadOrder ? 400 : 500, { error: error.message }] as const;
    });
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
}
