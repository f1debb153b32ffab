import { fileTable, generated, randomIntegers, ROWS, START, timestampText } from './data.js';

const TEN_SECONDS = "INTERVAL '10' SECOND";
const tumble = (table) => `TABLE(TUMBLE(TABLE ${table}, DESCRIPTOR(ts), ${TEN_SECONDS}))`;
const SAME_WINDOW = 'l.window_start = r.window_start AND l.window_end = r.window_end';

/** Nexmark's window queries, over its mix of 1 person and 3 auctions to 46 bids, at 5,000 events a second. */
export function nexmarkCases() {
  const events = (ROWS * 2) / 5;
  const [people, auctions, bids] = [1, 3, 46].map((share) => (events * share) / 50);
  const random = randomIntegers(2);
  const timeAt = (index, count) => timestampText(START + Math.floor(((index / count) * events) / 5));
  // Most activity is on the newest auctions and people.
  const recent = (index, count, of, window) => Math.max(0, Math.floor((index / count) * of) - random(window));

  const person = fileTable(
    'person',
    'id BIGINT, name STRING, ts TIMESTAMP(3)',
    generated('people.csv', people, (index) => `${index},person ${index},${timeAt(index, people)}`),
  );
  const auction = fileTable(
    'auction',
    'id BIGINT, seller BIGINT, ts TIMESTAMP(3)',
    generated(
      'auctions.csv',
      auctions,
      (index) => `${index},${recent(index, auctions, people, 1000)},${timeAt(index, auctions)}`,
    ),
  );
  const bidAt = (index) =>
    `${recent(index, bids, auctions, 100)},${recent(index, bids, people, 1000)},${random(100_000_000)},${timeAt(index, bids)}`;
  const bid = fileTable(
    'bid',
    'auction BIGINT, bidder BIGINT, price BIGINT, ts TIMESTAMP(3)',
    generated('bids.csv', bids, bidAt),
  );

  return [
    {
      name: 'Nexmark q5 (hot items)',
      tables: [bid],
      rows: bids,
      query: `WITH counts AS (
          SELECT window_start, window_end, auction, COUNT(*) AS bids
          FROM TABLE(HOP(TABLE bid, DESCRIPTOR(ts), INTERVAL '2' SECOND, ${TEN_SECONDS})) GROUP BY window_start, window_end, auction)
        SELECT l.auction, l.bids FROM counts l
        JOIN (SELECT window_start, window_end, MAX(bids) AS most FROM counts GROUP BY window_start, window_end) r
        ON ${SAME_WINDOW} AND l.bids >= r.most`,
    },
    {
      name: 'Nexmark q7 (highest bid)',
      tables: [bid],
      rows: bids,
      query: `SELECT b.auction, b.price, b.bidder FROM bid b
        JOIN (SELECT MAX(price) AS top, window_time AS closed FROM ${tumble('bid')} GROUP BY window_start, window_end, window_time) m
        ON b.price = m.top AND b.ts BETWEEN m.closed - ${TEN_SECONDS} AND m.closed`,
    },
    {
      name: 'Nexmark q8 (new sellers)',
      tables: [person, auction],
      rows: people + auctions,
      query: `SELECT l.id, l.name, l.window_start
        FROM (SELECT id, name, window_start, window_end FROM ${tumble('person')} GROUP BY id, name, window_start, window_end) l
        JOIN (SELECT seller, window_start, window_end FROM ${tumble('auction')} GROUP BY seller, window_start, window_end) r
        ON l.id = r.seller AND ${SAME_WINDOW}`,
    },
    {
      name: 'Nexmark q11 (user sessions)',
      tables: [bid],
      rows: bids,
      query: `SELECT bidder, COUNT(*) AS bids, window_start, window_end
        FROM TABLE(SESSION(TABLE bid PARTITION BY bidder, DESCRIPTOR(ts), ${TEN_SECONDS})) GROUP BY bidder, window_start, window_end`,
    },
  ];
}
