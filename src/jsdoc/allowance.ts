/** Deeper than any type that a person reads, and the end of one that expands for ever. */
const DEEPEST_TYPE = 24;
/** A type of this many parts fills a screen. `Pair<T, T>`, nested twenty times, would have a million. */
const MOST_PARTS = 200;
/** Parts this near the top are as many as the declaration lists, so they are always written. */
const DEEPEST_FREE_PART = 2;

/** What is left to spend on one written type. The checker shares the parts of a type, and text cannot. */
export class Allowance {
  private depth = 0;
  private parts = 0;

  /** Translates one part, unless the type is too large already. */
  spend<Result>(translate: () => Result): Result | undefined {
    if (this.depth === 0) this.parts = 0;
    const isSpent = this.parts >= MOST_PARTS && this.depth >= DEEPEST_FREE_PART;
    if (isSpent || this.depth >= DEEPEST_TYPE) return undefined;
    this.parts++;
    this.depth++;
    const result = translate();
    this.depth--;
    return result;
  }
}
