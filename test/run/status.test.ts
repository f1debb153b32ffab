import { expect, test } from '@jest/globals';
import { Status } from '../../src/cli/run/status.js';

function saidBy(isTTY: boolean) {
  const said: string[] = [];
  let time = 0;
  const status = new Status({ isTTY, write: (text) => said.push(text) }, () => time);
  status.showProgress(10, 0.01);
  time = 1000;
  status.showProgress(1_234_567, 0.5);
  status.close({ read: 2_000_000, written: 1, late: 0 });
  return said;
}

const CLOSING = '2,000,000 rows read, 1 written, 0 dropped as late\n';

test('a long run shows progress on a terminal, and clears it', () => {
  expect(saidBy(true)).toEqual(['\r\x1b[K50%, 1,234,567 rows read', '\r\x1b[K', CLOSING]);
});

test('a log gets no progress', () => {
  expect(saidBy(false)).toEqual([CLOSING]);
});

test('bad rows past the tenth are only counted', () => {
  const said: string[] = [];
  const status = new Status({ write: (text) => said.push(text) });
  for (let row = 0; row < 30; row++) status.countBad('row', 'in:1: bad');
  status.close({ read: 30, written: 0, late: 0 });
  expect(said.slice(10)).toEqual([
    expect.stringContaining('only counted'),
    expect.stringContaining('30 skipped as bad'),
  ]);
});
