// Interns keys and primitive values, so that equal ones are the same token.
import type { Node } from '../../syntax/tree.js';
import { cached } from '../../cached.js';
import type { Heap } from './heap.js';
import {
  ANY_NUMBER,
  ANY_STRING,
  AFTER_NUMBER,
  NUMBERED,
  OTHER_LITERAL,
  patternKey,
  pieceKey,
  type Key,
  type NameKey,
  type SymbolKey,
  type VagueKey,
} from './keys.js';
import { Spelling } from './spelling.js';
import { ListedKey, Primitive, StringConstant, SymbolValue, type Values } from './values.js';

export class Tokens {
  readonly number: Primitive;
  /** Any string literal of the program that is no property name. */
  readonly literal: Primitive;
  /** A part of one of the program's string literals, in any case. */
  readonly piece: Primitive;
  readonly anyString: Primitive;
  /** A string that starts with a number, or with anything else but a word. */
  readonly text: Primitive;
  /** A number as a string. */
  readonly digits: Primitive;
  /** A word with a number behind it. */
  readonly numbered: Primitive;
  /** The symbols that other code can have: those of `Symbol.for`, and those that have escaped. */
  readonly sharedSymbols: Values;
  readonly listedKeys = new Map<NameKey, ListedKey>();

  private readonly names = new Map<string, NameKey>();
  private readonly strings = new Map<Key, Primitive>();
  private readonly patterns = new Map<string, VagueKey>();
  private readonly constants = new Map<string, StringConstant>();
  private readonly pieces = new Map<string, StringConstant>();
  private readonly symbols = new Map<Node | string, SymbolValue>();
  private readonly symbolsByKey = new Map<Key, SymbolValue>();

  constructor(private readonly heap: Heap) {
    this.number = new Primitive(heap, 'number', ANY_NUMBER);
    this.literal = this.stringFor(OTHER_LITERAL);
    this.piece = this.stringFor(pieceKey((name) => heap.vocabulary.isInLiterals(name)));
    this.text = this.stringFor(AFTER_NUMBER);
    this.anyString = this.stringFor(ANY_STRING);
    this.numbered = this.stringFor(NUMBERED);
    this.digits = this.stringFor(ANY_NUMBER);
    this.sharedSymbols = heap.exactCell();
  }

  name(name: string): NameKey {
    return cached(this.names, name, () => ({ kind: 'name', name }));
  }

  /** The key that a string stands for. Only names need telling apart. */
  keyOf(text: string): NameKey | VagueKey {
    const { vocabulary, library } = this.heap;
    return vocabulary.names.has(text) || library.names.has(text) ? this.name(text) : OTHER_LITERAL;
  }

  /** The string that converts to a key, and that no renaming changes. */
  stringFor(key: NameKey | VagueKey): Primitive {
    return cached(this.strings, key, () => new Primitive(this.heap, 'string', key));
  }

  string(text: string): Primitive {
    const key = this.keyOf(text);
    if (key.kind === 'name') return this.stringFor(key);
    return cached(this.constants, text, () => new StringConstant(this.heap, key, text));
  }

  pieceOfText(text: string): Primitive {
    const { heap, pieces } = this;
    const lower = text.toLowerCase();
    if (pieces.size >= heap.bounds.pieces && !pieces.has(lower))
      return new StringConstant(heap, this.piece.key as VagueKey, text).summary;
    const isPart = (name: string): boolean => lower.includes(name.toLowerCase());
    return cached(pieces, lower, () => new StringConstant(heap, pieceKey(isPart), lower));
  }

  pattern(...parts: string[]): Primitive {
    return parts.some(Boolean)
      ? this.stringFor(cached(this.patterns, JSON.stringify(parts), () => patternKey(...parts)))
      : this.anyString;
  }

  listedKey(key: NameKey): ListedKey {
    return cached(this.listedKeys, key, () => new ListedKey(this.heap, key, new Spelling()));
  }

  /** The symbol that one call of `Symbol` makes, or the one under this name of `Symbol`. */
  symbol(origin: Node | string): SymbolValue {
    return cached(this.symbols, origin, () => {
      const symbol = new SymbolValue(this.heap, typeof origin === 'string' ? origin : undefined);
      this.symbolsByKey.set(symbol.key, symbol);
      return symbol;
    });
  }

  /** What `Symbol.for(text)` gives. */
  registered(text: string): SymbolValue {
    const symbol = this.symbol(`for ${text}`);
    this.sharedSymbols.add(symbol);
    return symbol;
  }

  symbolFor(key: SymbolKey): SymbolValue {
    return this.symbolsByKey.get(key)!;
  }
}
