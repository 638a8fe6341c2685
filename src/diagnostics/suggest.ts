import { closest, distance } from 'fastest-levenshtein';

/** A remedy that offers the candidate nearest to a misspelt word, if one is near enough. */
export function didYouMean(word: string, candidates: readonly string[]): string | undefined {
  if (candidates.length === 0) return undefined;
  const nearest = closest(word, candidates);
  return distance(word, nearest) <= Math.max(2, word.length / 4) ? `did you mean "${nearest}"?` : undefined;
}
