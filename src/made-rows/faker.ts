import { isText } from '../analysis/types/families.js';
import type { Field } from '../analysis/types/sql-type.js';
import type { Random } from '../verify/rows/random.js';
import { numberOf } from '../verify/rows/values.js';

/** The values of a faker expression that names them all: a list of options, or a range of numbers. */
export function fakerValues(expression: string, { type }: Field, random: Random): (() => unknown) | undefined {
  const [, call = '', rest = ''] = /^#\{([\w.]+)\s+('.*')\s*\}$/s.exec(expression.trim()) ?? [];
  const args = [...rest.matchAll(/'([^']*)'/g)].map(([, text = '']) => text);
  const valueOf = (text: string): unknown => (isText(type) ? text : numberOf(text, type));
  const name = call.toLowerCase().replaceAll('_', '');
  if (name === 'number.numberbetween') {
    const [least = NaN, limit = NaN] = args.map(Number);
    const fits = [least, limit].every((bound) => Number.isSafeInteger(bound) && valueOf(String(bound)) !== undefined);
    return fits && least <= limit ? () => valueOf(String(least + random.below(limit - least))) : undefined;
  }
  const alternatives = /^\(([\w |/-]+)\)(?:\{1\})?$/.exec(args[0] ?? '')?.[1]?.split('|');
  const values = (name === 'options.option' ? args : name === 'regexify' ? alternatives : undefined)?.map(valueOf);
  return values?.length && !values.includes(undefined) ? () => random.pick(values) : undefined;
}
