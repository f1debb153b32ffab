import { distance } from 'fastest-levenshtein';

/** The candidate that a misspelt name most likely means, if any is close. */
export function nearestName(name: string, candidates: readonly string[]): string | undefined {
  const bare = (text: string): string => text.toLowerCase().slice(0, 100);
  const [nearest] = candidates
    .map((candidate) => ({ candidate, edits: distance(bare(name), bare(candidate)) }))
    .sort((a, b) => a.edits - b.edits);
  // Two swapped letters count as two edits.
  return nearest && nearest.edits <= Math.max(name.length * 0.4, name.length > 3 ? 2 : 1)
    ? nearest.candidate
    : undefined;
}
