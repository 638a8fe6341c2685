import type { Node } from '../../syntax/tree.js';
import { cached } from '../../cached.js';
import type { Slot } from './slot.js';
import { Spelling } from './spelling.js';
import type { Values } from './values.js';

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

/** What is noted about the program's text while its values are followed. The findings are made from it. */
export class Facts {
  /** The property names in code that can run. */
  readonly sites = new Map<Node, Spelling>();
  readonly functions = new Map<Node, FunctionFacts>();
  /** The slots that each class member or literal member defines. */
  readonly definitions = new Map<Node, Slot[]>();
  /** Calls of `eval` and `Function`. */
  readonly codeFromText = new Set<Node>();
  /** Reads of `name`, with the objects that each is read from. */
  readonly nameReads: [Node, Values][] = [];
  /** Reads under a computed key, with what each gives. */
  readonly keyedReads: [Node, Values][] = [];
  /** Explicit conversions to a string, with what they convert. */
  readonly conversions: [Node, Values][] = [];

  /** The spelling of a property name in the program's text. */
  site(identifier: Node): Spelling {
    return cached(this.sites, identifier, () => new Spelling());
  }

  ofFunction(node: Node): FunctionFacts {
    return cached(this.functions, node, () => ({}));
  }

  /** The computed key that reads the most values, which is where unrelated ones usually begin to mix. */
  busiestPlace(): Node | undefined {
    let [busiest, most] = [undefined as Node | undefined, 0];
    for (const [node, { tokens }] of this.keyedReads) if (tokens.length > most) [busiest, most] = [node, tokens.length];
    return busiest;
  }
}
