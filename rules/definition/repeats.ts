import type { Identifier } from '../../src/syntax/tree/index.js';

/** Each name that an earlier one spells too. A placeholder may stand for anything. */
export function repeatsIn(names: readonly Identifier[]): Identifier[] {
  const seen = new Set<string>();
  return names.filter(({ name, form }) => form !== 'placeholder' && (seen.has(name) || !seen.add(name)));
}
