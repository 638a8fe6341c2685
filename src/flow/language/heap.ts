import type { Node } from '../../link/tree.js';
import type { Bounds } from '../bounds.js';
import { Cell } from '../solver/cell.js';
import { Solver } from '../solver/solver.js';
import {
  ANY_NUMBER,
  ANY_STRING,
  OTHER_LITERAL,
  NO_NAME,
  patternKey,
  pieceKey,
  vagueKey,
  type ExactKey,
  type Key,
  type NameKey,
  type SymbolKey,
  type VagueKey,
} from './keys.js';
import type { AbstractObject } from './objects.js';
import type { Slot } from './slot.js';
import { Reason, type Rule } from './reasons.js';
import { Spelling } from './spelling.js';
import {
  ListedKey,
  Phrase,
  Primitive,
  setSizes,
  SymbolValue,
  type Context,
  type Value,
  type Values,
} from './values.js';
import type { Vocabulary } from './vocabulary.js';

/** What the language model asks about the world around the program. */
export interface Environment {
  /** The namespace of a module that stays an import. */
  importOf(specifier: string, importer: string): Values;
  /** A global that is not part of the platform. */
  globalOf(name: string): Values;
  /** What other scripts may have put in a global, or on an object of the platform, that the program sets too. */
  shared: Values;
  assignGlobal(name: string, values: Values): void;
  /** Hands values to whatever other scripts there are, with no type. */
  publish(values: Values, reason: Reason): void;
  /** Whether the sources declare a member of this name for other code to provide. */
  isDeclared(interfaceName: string, name: string): boolean;
  /** Whether code that is not followed spells this name, and so may have added it to a built-in. */
  isInOpaqueCode(name: string): boolean;
  /** Whether the declarations give this name to any member. */
  isPublicName(name: string): boolean;
  /** Whether every declaration of this name is hidden from consumers. */
  isHiddenEverywhere(name: string): boolean;
}

/** What the rest of the language model needs of the standard library and the platform. */
export interface Library {
  prototypeOf(className: string): AbstractObject;
  /** The object whose properties are the globals. */
  global: AbstractObject;
  /** Any value of code that is not analysed. */
  unknown: AbstractObject;
  /** Hands values to code that is not analysed. */
  escape(values: Values, reason: Reason): void;
  /** The operations on sets, for the abstract objects that those operations are built on. */
  read(objects: Values, key: Key, spelling: Spelling): Values;
  write(objects: Values, key: Key, values: Values, spelling: Spelling): void;
  /** Whether the language defines a member of this name. */
  hasName(name: string): boolean;
  /** The method of one of the language's classes, if it has a model. */
  methodOf(className: string, key: ExactKey): Values | undefined;
  /** What iterating or awaiting an object gives, through its own methods. */
  follow(object: AbstractObject, how: 'iterate' | 'await'): Values;
  /** Any object of the platform, and any symbol that other code can have by itself. */
  platformObjects: Values;
  anySymbol: Values;
  storeOnPlatform(key: Key, values: Values): void;
}

/** What the analysis finds out about one function or class. */
export interface FunctionFacts {
  isCalled?: true;
  /** How many contexts it has been analysed for, beyond the first. */
  clones?: number;
  /** The program reads its `name`, or other code that may reflect on it has it. */
  isNameRead?: true;
  isNameShown?: true;
  /** The program could not be followed, and reads a `name` somewhere. */
  mayHaveNameRead?: true;
  isLengthRead?: true;
  isSourceRead?: true;
  /** Other code has it, and can read its `length`. */
  isVisible?: true;
}

/** The calls that the language or other code makes have no place, and so share one bound. */
const PLACELESS_FACTOR = 8;

/** In the benchmark, no program with less than this left to rename came to an end in ten times the budget. */
const WORTHWHILE_SHARE = 0.3;

function cached<Id, Made>(cache: Map<Id, Made>, id: Id, make: () => Made): Made {
  let made = cache.get(id);
  if (made === undefined) cache.set(id, (made = make()));
  return made;
}

/** The state of one analysis: its abstract objects, the tokens that all code shares, and what has been found. */
export class Heap {
  readonly solver: Solver;
  environment!: Environment;
  library!: Library;
  readonly objects: AbstractObject[] = [];
  readonly noContext: Context = {};
  readonly nothing: Values;
  readonly number: Primitive;
  /** Any string literal of the program that is no property name. */
  readonly literal: Primitive;
  /** A part of one of the program's string literals, in any case. */
  readonly piece: Primitive;
  readonly anyString: Primitive;
  /** Any string that is no name. */
  readonly text: Primitive;
  /** A number as a string. */
  readonly digits: Primitive;
  /** A word with a number behind it. */
  readonly numbered: Primitive;
  /** What the program throws or rejects with, and what it can catch. */
  readonly thrown: Values;
  readonly caught: Values;
  readonly registeredSymbols: Values;

  /** The property names in code that can run. */
  readonly sites = new Map<Node, Spelling>();
  readonly listedKeys = new Map<NameKey, ListedKey>();
  readonly functions = new Map<Node, FunctionFacts>();
  /** The slots that each class member or literal member defines. */
  readonly definitions = new Map<Node, Slot[]>();
  /** Calls of `eval` and `Function`. */
  readonly codeFromText = new Set<Node>();
  /** The `new` expressions whose class has so few that each gets an abstract object of its own. */
  readonly distinctAllocations = new Set<Node | undefined>();
  /** Reads of `name`, with the objects that each is read from. */
  readonly nameReads: [Node, Values][] = [];
  /** Reads under a computed key, with what each gives. */
  readonly keyedReads: [Node, Values][] = [];
  /** Explicit conversions to a string, with what they convert. */
  readonly conversions: [Node, Values][] = [];

  private readonly names = new Map<string, NameKey>();
  private readonly strings = new Map<Key, Primitive>();
  private readonly patterns = new Map<string, VagueKey>();
  private readonly phrases = new Map<string, Phrase>();
  private readonly pieces = new Map<string, Phrase>();
  private readonly symbols = new Map<Node | string, SymbolValue>();
  private readonly symbolsByKey = new Map<Key, SymbolValue>();
  private readonly reasons = new Map<string, Map<Node | undefined, Reason>>();
  private readonly purposes = new Map<object, Map<string, object>>();
  private readonly allocations = new Map<Node | undefined, Map<unknown, AbstractObject[]>>();
  private readonly conversionResults = new Map<AbstractObject, Values>();

  private readonly deferred: (() => void)[] = [];
  private readonly slotListeners: ((slot: Slot) => void)[] = [];

  constructor(
    readonly bounds: Bounds,
    readonly vocabulary: Vocabulary,
  ) {
    this.solver = new Solver({
      setSizes: setSizes(bounds),
      work: bounds.baseWork + bounds.workPerCharacter * vocabulary.size,
    });
    this.nothing = Cell.constant<Value>(this.solver, []);
    this.number = new Primitive(this, 'number', ANY_NUMBER);
    this.literal = this.stringFor(OTHER_LITERAL);
    this.piece = this.stringFor(pieceKey((name) => vocabulary.isInLiterals(name)));
    this.text = this.stringFor(NO_NAME);
    this.anyString = this.stringFor(ANY_STRING);
    this.numbered = this.stringFor(vagueKey('computed', (name) => /(\d|NaN|true|false|null|undefined)$/.test(name)));
    this.digits = this.stringFor(ANY_NUMBER);
    this.thrown = this.cell();
    this.caught = this.cell();
    this.registeredSymbols = this.cell();
    this.thrown.forEach((value) => this.caught.add(value));
  }

  /** Puts a task off until all else is done, so that it sees as much as can be known by then. */
  whenSolved(task: () => void): void {
    this.deferred.push(task);
  }

  /** Tells whether it got to the end, which it gives up on once the work is no longer worth what it could win. */
  solve(): boolean {
    const { limits } = this.solver;
    for (;;) {
      if (this.solver.solve()) {
        if (!this.deferred.length) return true;
        for (const task of this.deferred.splice(0)) task();
      } else if (limits.work < this.bounds.extendedWork && this.renameableShare() >= WORTHWHILE_SHARE) {
        limits.work += this.bounds.baseWork / 2;
      } else return false;
    }
  }

  /** Of the bytes in the property names that have been walked, the share that nothing keeps yet. */
  private renameableShare(): number {
    const isKept = new Map<Spelling, boolean>();
    let [all, renameable] = [0, 0];
    for (const [{ start, end }, { group }] of this.sites) {
      all += end - start;
      if (!cached(isKept, group, () => group.members().some(({ reason }) => reason))) renameable += end - start;
    }
    return renameable / all;
  }

  cell(): Values {
    return new Cell(this.solver);
  }

  /** A set that lists objects for the model's own use, and that no bound may blur. */
  roster(): Values {
    return new Cell(this.solver, true);
  }

  /** One object of a kind for each context in which a place makes one. Past `most` further ones, the last serves all. */
  allocate<Made extends AbstractObject>(
    node: Node | undefined,
    kind: unknown,
    make: () => Made,
    most = this.bounds.clones,
  ): Made {
    const byKind = cached(this.allocations, node, () => new Map<unknown, AbstractObject[]>());
    const made = cached(byKind, kind, () => []);
    // One that has joined a crowd shows that the place's objects meet anyway.
    if (made.length <= most * (node ? 1 : PLACELESS_FACTOR) && !made.at(-1)?.crowd) made.push(make());
    return made.at(-1) as Made;
  }

  constant(...values: Value[]): Values {
    return Cell.constant(this.solver, values);
  }

  union(...cells: Values[]): Values {
    const parts = [...new Set(cells)].filter((cell) => cell !== this.nothing);
    if (parts.length < 2) return parts[0] ?? this.nothing;
    const union = this.cell();
    for (const part of parts) part.flowsTo(union);
    return union;
  }

  name(name: string): NameKey {
    return cached(this.names, name, () => ({ kind: 'name', name }));
  }

  /** The key that a string stands for. Only names need telling apart. */
  keyOf(text: string): NameKey | VagueKey {
    return this.vocabulary.names.has(text) || this.library.hasName(text) ? this.name(text) : OTHER_LITERAL;
  }

  /** The string that converts to a key, and that no renaming changes. */
  stringFor(key: NameKey | VagueKey): Primitive {
    return cached(this.strings, key, () => new Primitive(this, 'string', key));
  }

  string(text: string): Primitive {
    const key = this.keyOf(text);
    return key.kind === 'name' ? this.stringFor(key) : cached(this.phrases, text, () => new Phrase(this, key, text));
  }

  pieceOfText(text: string): Primitive {
    const lower = text.toLowerCase();
    if (this.pieces.size >= this.bounds.pieces && !this.pieces.has(lower))
      return new Phrase(this, this.piece.key as VagueKey, text).summary;
    return cached(
      this.pieces,
      lower,
      () =>
        new Phrase(
          this,
          pieceKey((name) => lower.includes(name.toLowerCase())),
          lower,
        ),
    );
  }

  pattern(...parts: string[]): Primitive {
    return parts.some(Boolean)
      ? this.stringFor(cached(this.patterns, JSON.stringify(parts), () => patternKey(...parts)))
      : this.anyString;
  }

  listedKey(key: NameKey): ListedKey {
    return cached(this.listedKeys, key, () => new ListedKey(this, key, new Spelling()));
  }

  /** The symbol that one call of `Symbol` makes, or the one that all code knows by this name. */
  symbol(origin: Node | string): SymbolValue {
    return cached(this.symbols, origin, () => {
      const symbol = new SymbolValue(this, typeof origin === 'string' ? origin : undefined);
      this.symbolsByKey.set(symbol.key, symbol);
      return symbol;
    });
  }

  symbolFor(key: SymbolKey): SymbolValue {
    return this.symbolsByKey.get(key)!;
  }

  reason(rule: Rule, text: string, node?: Node): Reason {
    const byNode = cached(this.reasons, text, () => new Map<Node | undefined, Reason>());
    return cached(byNode, node, () => new Reason({ rule, text, node }));
  }

  /** A key under which sets share an operation that has a parameter. */
  purpose(parameter: object, operation: string): object {
    const byOperation = cached(this.purposes, parameter, () => new Map<string, object>());
    return cached(byOperation, operation, () => ({}));
  }

  /** The spelling of a property name in the program's text. */
  site(identifier: Node): Spelling {
    return cached(this.sites, identifier, () => new Spelling());
  }

  /** The computed key that reads the most values, which is where unrelated ones usually begin to mix. */
  busiestPlace(): Node | undefined {
    const sizeOf = ([, { tokens }]: [Node, Values]): number => tokens.length;
    return this.keyedReads.reduce<[Node, Values] | undefined>(
      (most, each) => (most && sizeOf(most) >= sizeOf(each) ? most : each),
      undefined,
    )?.[0];
  }

  /** What the conversion methods that an object has of its own give. */
  converted(owner: AbstractObject): Values {
    return cached(this.conversionResults, owner, () => this.cell());
  }

  factsOf(node: Node): FunctionFacts {
    return cached(this.functions, node, () => ({}));
  }

  /** Listens for every slot that an object comes to have. */
  onSlot(listener: (slot: Slot) => void): void {
    this.slotListeners.push(listener);
  }

  announce(slot: Slot): void {
    for (const listener of this.slotListeners) listener(slot);
  }
}
