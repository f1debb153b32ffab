// Tests of the Flink job in sql/revenue.sql. They need no cluster, and time moves only as the rows say.
import { expect, test } from '@jest/globals';
import { createPipeline, type OrdersRow, type RevenueRow } from '../src/generated/revenue.js';

function startJob() {
  const results: RevenueRow[] = [];
  const late: OrdersRow[] = [];
  const pipeline = createPipeline({ onResult: (row) => results.push(row), onLate: (row) => late.push(row) });
  const order = (time: string, shop: string, amount: string) =>
    pipeline.push('orders', { shop, amount, ts: `2024-03-01 ${time}` });
  return { pipeline, order, results, late };
}

test('sums each shop and minute exactly, and leaves refunds out', () => {
  const { pipeline, order, results } = startJob();
  order('09:00:10', 'north', '0.10');
  order('09:00:20', 'north', '0.20');
  order('09:00:30', 'north', '-5.00');
  order('09:01:00', 'south', '7.00');
  pipeline.end();
  expect(results).toEqual([
    { shop: 'north', opened: '2024-03-01 09:00:00.000', orders: 2n, total: '0.30' },
    { shop: 'south', opened: '2024-03-01 09:01:00.000', orders: 1n, total: '7.00' },
  ]);
});

test('waits five seconds for orders that are out of order, and drops those that come later', () => {
  const { order, results, late } = startJob();
  order('09:01:04', 'north', '1.00');
  order('09:00:58', 'north', '2.00');
  expect(results).toEqual([]);

  order('09:01:05', 'north', '4.00');
  order('09:00:59', 'north', '8.00');
  expect(results).toEqual([{ shop: 'north', opened: '2024-03-01 09:00:00.000', orders: 1n, total: '2.00' }]);
  expect(late).toEqual([{ shop: 'north', amount: '8.00', ts: '2024-03-01 09:00:59' }]);
});

test('closes a minute with no further order once the watermark passes it', () => {
  const { pipeline, order, results } = startJob();
  order('09:00:10', 'north', '3.00');
  pipeline.advanceWatermark('orders', '2024-03-01 09:01:00');
  expect(results.map(({ total }) => total)).toEqual(['3.00']);
});
