import { RowError } from '../row-error.js';
import { quoteValue } from './public-input.js';
import { withoutHalfCharacters } from './text.js';

/** A LIKE pattern as code points, with -1 for `%` and -2 for `_`. */
export function compileLike(pattern: string, escape?: string): number[] {
  if (escape !== undefined && escape.length !== 1) throw new RowError(`ESCAPE takes one character, not '${escape}'`);
  const steps: number[] = [];
  let escaped = false;
  for (const character of pattern) {
    if (!escaped && character === escape) {
      escaped = true;
      continue;
    }
    const wildcard = '%_'.indexOf(character);
    if (escaped && wildcard < 0 && character !== escape) break;
    steps.push(escaped || wildcard < 0 ? (character.codePointAt(0) ?? 0) : -1 - wildcard);
    escaped = false;
  }
  if (escaped) throw new RowError(`The LIKE pattern ${quoteValue(pattern)} escapes what is no wildcard`);
  return steps;
}

/** Only the last `%` is ever retried, so no pattern takes exponential time. */
export function matchesLike(text: string, steps: readonly number[]): boolean {
  let step = 0;
  let retryStep = -1;
  let retryAt = 0;
  for (let at = 0; at < text.length;) {
    const point = text.codePointAt(at) ?? 0;
    if (steps[step] === -1) {
      retryStep = ++step;
      retryAt = at;
    } else if (steps[step] === point || (steps[step] === -2 && !isLineEnd(point))) {
      step++;
      at += point > 0xffff ? 2 : 1;
    } else if (retryStep < 0) return false;
    else {
      step = retryStep;
      at = retryAt += (text.codePointAt(retryAt) ?? 0) > 0xffff ? 2 : 1;
    }
  }
  while (steps[step] === -1) step++;
  return step === steps.length;
}

/** Flink turns `_` into a regular expression's dot, which these do not match. */
function isLineEnd(point: number): boolean {
  return point === 10 || point === 13 || point === 0x85 || point === 0x2028 || point === 0x2029;
}

export function regexpGroup(text: string, pattern: RegExp, group: number): string | null {
  return pattern.exec(text)?.[group] ?? null;
}

export function regexpGroups(text: string, pattern: RegExp, group: number): (string | null)[] {
  return Array.from(text.matchAll(pattern), (match) => match[group] ?? null);
}

/** Flink takes the replacement as it stands: `$1` is no group. */
export function regexpReplace(text: string, pattern: RegExp, replacement: string): string {
  return withoutHalfCharacters(text.replace(pattern, () => replacement));
}

export function textToMap(text: string, between: RegExp, within: RegExp): Map<string, string | null> {
  const pairs = text.split(between);
  while (pairs.at(-1) === '') pairs.pop();
  return new Map(
    pairs.map((pair) => {
      const match = within.exec(pair);
      return match ? [pair.slice(0, match.index), pair.slice(match.index + match[0].length)] : [pair, null];
    }),
  );
}
