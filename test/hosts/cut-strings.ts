import fc from 'fast-check';

const QUERIES = [
  "SELECT shop, SESSION_END(ts, INTERVAL '5' SECOND)\nFROM sales -- \"all\" \\ 商店\nWHERE amount % 2 = 0\nGROUP BY shop, SESSION(ts, INTERVAL '5' SECOND)",
  "select s.shop, max(d.name)\n\tfrom sales s\n\tjoin shops for system_time as of s.pt as d on s.shop = d.id\n\tgroup by s.shop, tumble(s.pt, /* size */ interval '1' hour)",
  "SELECT MIN(ts) AS window_start FROM `sales` GROUP BY HOP(ts, INTERVAL '1' MINUTE, INTERVAL '2' MINUTE)",
  "SELECT COUNT(*) FROM sales GROUP BY CONCAT(shop, '{\"$a\\}'), SESSION(ts, INTERVAL '1' DAY)",
];

/** Queries, each cut at any places into the operands of one expression, with some joints and quotes of a language. */
export function cutStrings(joints: string[], quotes: string[], count: number): { sql: string; expression: string }[] {
  const piece = fc.record({ cut: fc.nat(), joint: fc.constantFrom(...joints), quote: fc.constantFrom(...quotes) });
  const samples = fc.sample(fc.tuple(fc.constantFrom(...QUERIES), fc.array(piece, { minLength: 1, maxLength: 12 })), {
    seed: 5,
    numRuns: count,
  });
  return samples.map(([sql, pieces]) => {
    const cuts = [0, ...pieces.slice(1).map(({ cut }) => cut % sql.length)].sort((a, b) => a - b);
    const operands = pieces.map(({ joint, quote }, index) => {
      const body = JSON.stringify(sql.slice(cuts[index], cuts[index + 1])).slice(1, -1);
      return (index ? joint : '') + quote + (quote === '"' ? body : body.replaceAll(quote, `\\${quote}`)) + quote;
    });
    return { sql, expression: operands.join('') };
  });
}
