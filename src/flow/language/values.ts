// The tokens of the points-to sets. `undefined` and `null` have none, since nothing can be read from them.
import type { Node } from '../../syntax/tree.js';
import type { Bounds } from '../bounds.js';
import { Cell } from '../solver/cell.js';
import { Token } from '../solver/token-set.js';
import type { Heap } from './heap.js';
import { OTHER_LITERAL, type Key, type NameKey, type SymbolKey, type VagueKey } from './keys.js';
import type { Spelling } from './spelling.js';
import { wordsIn } from './vocabulary.js';

export type Values = Cell<Value>;

/** What `typeof` may give. Booleans and bigints count as numbers, since none of the three can spell a name. */
export type TypeTag = 'number' | 'string' | 'symbol' | 'object' | 'function';

/** The chain of call sites, or the receiver, that one analysis of a function is for. */
export interface Context {
  /** The innermost call site or the receiver, and the context that it is in. */
  last?: Node | Value;
  outer?: Context;
  extensions?: Map<Node | Value, Context>;
}

/** One call, as a callee sees it. */
export class Call {
  /** What each callee has made for this call, so that a second receiver does not make it again. */
  private made: Map<unknown, unknown> | undefined = undefined;
  newTarget: Values | undefined = undefined;
  /** How many built-in functions lie between the program and this call. */
  depth = 0;
  /** `args` may be longer than the arguments that are really passed. */
  isPadded = false;

  constructor(
    readonly heap: Heap,
    /** Calls from outside have no place in the program. */
    readonly node: Node | undefined,
    readonly context: Context,
    readonly args: readonly Values[],
    /** The arguments behind `args`, whose positions are not known. */
    readonly rest?: Values,
    readonly result: Values = heap.cell(),
  ) {}

  arg(at: number): Values {
    return this.args[at] ?? this.rest ?? this.heap.nothing;
  }

  /** The arguments from a position on. */
  from(at: number): Values[] {
    return [...this.args.slice(at), ...(this.rest ? [this.rest] : [])];
  }

  /** A call that the callee makes in its turn. */
  further(args: readonly Values[], rest?: Values, result?: Values): Call {
    const call = new Call(this.heap, this.node, this.context, args, rest, result);
    call.depth = this.depth + 1;
    return call;
  }

  once<Made>(key: unknown, make: () => Made): Made {
    const made = (this.made ??= new Map());
    if (!made.has(key)) made.set(key, make());
    return made.get(key) as Made;
  }
}

/** The values that are widened together when a set has too many of them. */
export const enum Sort {
  /** There are few of these in all, so they need no bound. */
  Single,
  Name,
  Listed,
  String,
  Instance,
  Record,
  Container,
  Function,
}

/** In the order of `Sort`. */
export function setSizes({ setSize, instancesInSet, stringsInSet }: Bounds): number[] {
  return [Infinity, setSize, setSize, stringsInSet, instancesInSet, setSize, setSize, setSize];
}

export abstract class Value extends Token {
  private singleton: Values | undefined = undefined;

  constructor(readonly heap: Heap) {
    super();
  }

  /** The set of this value alone. */
  get cell(): Values {
    return (this.singleton ??= Cell.constant<Value>(this.heap.solver, [this]));
  }

  /** Whether it stands for the values of unknown code. */
  get isUnknown(): boolean {
    return false;
  }

  /** The property key that it converts to. */
  abstract get key(): Key;

  abstract mayBe(tag: TypeTag): boolean;
}

export class Primitive extends Value {
  constructor(
    heap: Heap,
    readonly tag: 'number' | 'string' | 'symbol',
    readonly key: Key,
  ) {
    super(heap);
  }

  override get sort(): Sort {
    const { key } = this;
    return key.kind === 'name' || (key.kind === 'vague' && key.isPattern) ? Sort.Name : Sort.Single;
  }

  mayBe(tag: TypeTag): boolean {
    return tag === this.tag;
  }
}

/** A string whose text is known and is no property name, or any part of one such text. */
export class StringConstant extends Primitive {
  private isInLiterals: boolean | undefined = undefined;

  constructor(
    heap: Heap,
    key: VagueKey,
    readonly text: string,
  ) {
    super(heap, 'string', key);
  }

  override get sort(): Sort {
    return Sort.String;
  }

  override get summary(): Primitive {
    const { heap, key } = this;
    this.isInLiterals ??= wordsIn(this.text).every((word) => heap.vocabulary.isInLiterals(word));
    if (key === OTHER_LITERAL) return this.isInLiterals ? heap.tokens.literal : heap.tokens.text;
    return this.isInLiterals ? heap.tokens.piece : heap.tokens.anyString;
  }
}

export class SymbolValue extends Primitive {
  declare readonly key: SymbolKey;

  constructor(heap: Heap, publicName?: string) {
    super(heap, 'symbol', { kind: 'symbol', publicName });
  }
}

/**
 * A string that came from listing an object's keys. It changes when the property is renamed, which does no harm as
 * long as it is only used as a key again.
 */
export class ListedKey extends Primitive {
  declare readonly key: NameKey;
  /** It is compared with a string that is made at run time, which a short new name could equal. */
  meetsComputedString = false;

  override get sort(): Sort {
    return Sort.Listed;
  }

  constructor(
    heap: Heap,
    key: NameKey,
    readonly spelling: Spelling,
  ) {
    super(heap, 'string', key);
  }
}
