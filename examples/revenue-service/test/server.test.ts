import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { createRevenueServer } from '../src/server.js';

const server = createRevenueServer();
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void server.close());

async function call(path: string, body?: object) {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;
  const response = await fetch(url, body && { method: 'POST', body: JSON.stringify(body) });
  return [response.status, await response.json()];
}

test('serves a window once a later order has closed it', async () => {
  await call('/orders', { shop: 'north', amount: '19.99', ts: '2024-03-01 09:00:10' });
  expect(await call('/revenue')).toEqual([200, []]);
  await call('/orders', { shop: 'north', amount: '5.00', ts: '2024-03-01 09:02:00' });
  expect(await call('/revenue')).toEqual([
    200,
    [{ shop: 'north', opened: '2024-03-01 09:00:00.000', orders: 1, total: '19.99' }],
  ]);
});

test('refuses an order that does not fit the table', async () => {
  expect(await call('/orders', { shop: 'north', amount: 'many', ts: '2024-03-01 09:03:00' })).toEqual([
    400,
    { error: expect.stringContaining('amount') },
  ]);
});
