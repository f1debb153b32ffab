/** Replaces control characters one for one, so that a user's text cannot steer the terminal or shift a marker. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD');
}
