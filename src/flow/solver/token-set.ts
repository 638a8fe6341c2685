/** A member of sets. It gets a number when it first joins a large one, so that the numbers in use stay few. */
export class Token {
  ordinal = -1;
  /** The crowd that it has joined, since a set had too many of its sort. */
  crowd: object | undefined = undefined;

  /** A token that stands for it in every constraint. With one, it needs no crowd. */
  get summary(): Token | undefined {
    return undefined;
  }

  /** A small number. Tokens of one sort are counted and widened together. */
  get sort(): number {
    return 0;
  }
}

/** Up to this length, scanning a list is quicker than keeping bits. */
export const LONGEST_SCAN = 8;

/** A set that only grows, and lists its tokens in the order in which they came. */
export class TokenSet<Member extends Token> {
  private bits: Int32Array | undefined = undefined;
  /** The bits also mark tokens that have left the list. */
  private hasRemovals = false;

  constructor(
    /** Every token that has a number, by that number. All sets of one solver share it. */
    private readonly numbered: Token[],
    public list: Member[] = [],
  ) {}

  contains(token: Member): boolean {
    const { bits } = this;
    if (!bits) return this.list.includes(token);
    const word = token.ordinal >>> 5;
    return word < bits.length && (bits[word]! & (1 << token.ordinal)) !== 0;
  }

  /** Tells whether the token is new. */
  protected insert(token: Member): boolean {
    if (this.contains(token)) return false;
    this.list.push(token);
    if (this.bits) this.mark(token);
    else if (this.list.length > LONGEST_SCAN) for (const each of this.list) this.mark(each);
    return true;
  }

  /** Takes at least the tokens between two positions of another set, and tells whether any was new. */
  protected insertFrom(source: TokenSet<Member>, from: number, to: number): boolean {
    const { list, numbered } = this;
    const before = list.length;
    const theirs = source.bits;
    if (!theirs || !this.bits || source.hasRemovals || (to - from) * 2 < theirs.length) {
      for (let at = from; at < to; at++) this.insert(source.list[at]!);
      return list.length > before;
    }
    const ours = this.reserve(theirs.length);
    for (let word = 0; word < theirs.length; word++) {
      let added = theirs[word]! & ~ours[word]!;
      ours[word]! |= added;
      for (; added; added &= added - 1) list.push(numbered[word * 32 + 31 - Math.clz32(added & -added)] as Member);
    }
    return list.length > before;
  }

  /** Takes the other tokens off the list. The set still contains them, so they do not come again. */
  protected retain(tokens: Member[]): void {
    if (!this.bits) for (const token of this.list) this.mark(token);
    this.hasRemovals = true;
    this.list = tokens;
  }

  protected release(): void {
    this.bits = undefined;
    this.list = [];
  }

  private mark(token: Member): void {
    if (token.ordinal < 0) token.ordinal = this.numbered.push(token) - 1;
    const word = token.ordinal >>> 5;
    this.reserve(word + 1)[word]! |= 1 << token.ordinal;
  }

  private reserve(words: number): Int32Array {
    const { bits } = this;
    if (bits && bits.length >= words) return bits;
    this.bits = new Int32Array(Math.max(words, Math.min(words * 2, (this.numbered.length >>> 5) + 8)));
    if (bits) this.bits.set(bits);
    return this.bits;
  }
}
