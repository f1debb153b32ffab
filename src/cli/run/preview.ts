import type { Delivery } from '../../execute/deliveries.js';
import { createWriter } from '../../formats/writers/index.js';

/** The first rows of the tables that are held back, as they stand, in at most `height` lines. */
export function previewOf(deliveries: readonly Delivery[], timeZone: string, height: number): string[] {
  const held = deliveries.filter(({ remaining }) => remaining);
  // Each has a title, a header, a rule, a line for the rows left out, and a blank line.
  const most = Math.max(1, Math.floor(height / held.length) - 5);
  let text = '';
  const results = held.map(({ written }) => written);
  const writer = createWriter('table', { results, timeZone, write: (lines) => (text += lines) });
  held.forEach(({ remaining }, at) => {
    let count = 0;
    for (const row of remaining?.rows() ?? []) {
      if (++count > most) break;
      writer.rows[at]?.(...row);
    }
    writer.flush();
    if (count > most) text += '...\n';
  });
  return text.split('\n').slice(0, -1).slice(0, height);
}
