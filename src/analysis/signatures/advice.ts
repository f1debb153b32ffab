import { isNumber, isText, STRING } from '../types/families.js';
import type { Type } from '../types/sql-type.js';
import { describeParameters, matchesParameters } from './parameters.js';
import type { Signature } from './signature.js';

/** Each try reads every argument. */
const MOST_BLAMED = 20;

/** The way out of a call that fits the parameters of none of these forms. */
export function wayOut(name: string, forms: readonly Signature[], args: readonly { readonly type: Type }[]): string {
  /** Whether the call fits once each argument that is chosen has this type. */
  const fitsWith = (type: Type, chosen: (own: Type, index: number) => boolean): boolean => {
    const changed = args.map((arg, index) => (chosen(arg.type, index) ? { type } : arg));
    return forms.some(({ parameters }) => matchesParameters(parameters, changed));
  };
  if (fitsWith(undefined, (own) => own?.kind === 'NULL')) return 'give the NULL a type, as in CAST(NULL AS INT)';
  const hasText = args.some(({ type }) => type && isText(type));
  if (name === '+' && hasText) return 'join text with ||, or CAST it to a number';
  if (/^[-*/%]$/.test(name) && hasText) return 'CAST the text to a number or a time';
  if (name === 'TO_TIMESTAMP' && args[0]?.type && isNumber(args[0].type))
    return 'for milliseconds since 1970, write TO_TIMESTAMP_LTZ(count, 3)';
  if (name === '||') return 'it joins text, so write CAST(… AS STRING)';

  const usage = `it takes ${forms.map(({ parameters }) => `(${describeParameters(parameters)})`).join(' or ')}`;
  const odd = args.slice(0, MOST_BLAMED).findIndex((_, place) => fitsWith(undefined, (__, index) => index === place));
  if (odd < 0) return usage;
  const which = args.length > 1 ? `argument ${odd + 1}` : 'its argument';
  if (fitsWith(STRING, (_, index) => index === odd)) return `${usage}, so CAST ${which} to STRING`;
  return args.length > 1 ? `${usage}, so change ${which}` : usage;
}
