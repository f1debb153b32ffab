import { isBefore } from '../../../analysis/flink-versions.js';
import { unsupported } from '../placing.js';
import type { Scalar } from '../scalar.js';
import { constantText } from './constant-arguments.js';
import type { SqlFunction } from './entry.js';
import { quoted } from './quoted.js';

const STEP = /\.([\p{L}\p{N}_-]+)|\[(\d{1,9})\]|\.?\['([^'\\,]*)'\]/guy;

/** The keys and indexes of a path, as code. */
function stepsOf(path: Scalar | undefined): string[] {
  const text = constantText(path, 'A JSON path');
  const rest = /^(?:(?:lax|strict) +)?\$(.*)$/is.exec(text)?.[1];
  const steps = [...(rest ?? '').matchAll(STEP)];
  if (steps.map((step) => step[0]).join('') !== rest) {
    unsupported(`The JSON path '${text}' is not supported`, "use only keys and indexes, as in '$.items[0].price'");
  }
  return steps.map(([, key, index, bracketed = '']) => (index ? String(Number(index)) : quoted(key ?? bracketed)));
}

export const JSON_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['JSON_VALUE'],
    usage: 'JSON_VALUE(s, path)',
    doc: 'The scalar at a path of keys and indexes, as text, or else NULL. RETURNING, ON EMPTY and ON ERROR are refused.',
    examples: ["JSON_VALUE(js, '$.a')", "JSON_VALUE(js, 'lax $.b[1].c')", "JSON_VALUE(js, '$[''x y'']')"],
    takes: 'text text any? any?',
    lower(call, text, path, ...defaults) {
      if (call.words.length + defaults.length > 0) {
        unsupported(
          'JSON_VALUE is supported only with a text and a path',
          'put CAST or COALESCE around the plain call',
        );
      }
      stepsOf(path);
      // Before 2.1 Flink reads a fraction as a DOUBLE, and so prints 1.50 as 1.5.
      return call.returns([text, path], isBefore(call.flink, '2.1') ? ['DOUBLE'] : []);
    },
    code(site, text) {
      const path = site.constant('path', `[${stepsOf(site.call.args[1]).join(', ')}]`);
      return { orNull: site.run('jsonValueAt', text, path, site.call.words.includes('DOUBLE')) };
    },
  },
];
