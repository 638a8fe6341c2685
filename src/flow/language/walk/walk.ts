import type * as estree from 'estree';
import type { Node } from '../../../syntax/tree.js';
import type { Heap } from '../heap.js';
import type { Key } from '../keys.js';
import type { AbstractObject } from '../objects.js';
import type { Reason } from '../reasons.js';
import type { Values } from '../values.js';
import type { Frame, Home } from './frame.js';
import { Locals } from './locals.js';
import type { Unit } from './unit.js';

/** The parts of the walker, which call each other as the syntax nests. */
export interface Grammar {
  evaluate(walk: Walk, node: Node): Values;
  /** Tells whether the statements end in a jump. */
  execute(walk: Walk, statements: readonly Node[]): boolean;
  /** Assigns to a variable, a member or a pattern. */
  bind(walk: Walk, target: Node, values: Values): void;
  closure(walk: Walk, node: estree.Function, home?: Home): AbstractObject;
  /** The namespace of the module that a specifier names, or of any module if it is computed. */
  importOf(specifier: string | undefined, importer: Unit): Values;
  privateKey(unit: Unit, name: estree.PrivateIdentifier): Key;
  /** Whether unknown code is imported only for its effects, which may be to add members to the standard library. */
  isExtended: boolean;
  /** Our own markers start with this, and hand on their first argument. */
  markerPrefix: string;
}

/** One pass over the code of a frame. */
export class Walk {
  readonly heap: Heap;
  readonly unit: Unit;

  constructor(
    readonly grammar: Grammar,
    readonly frame: Frame,
    readonly locals = new Locals(frame),
    /** It is one of the passes over a copying region. */
    readonly isSplit = false,
  ) {
    [this.heap, this.unit] = [frame.heap, frame.unit];
  }

  evaluate(node: Node): Values {
    return this.grammar.evaluate(this, node);
  }

  execute(statements: readonly Node[]): boolean {
    return this.grammar.execute(this, statements);
  }

  bind(target: Node, values: Values): void {
    this.grammar.bind(this, target, values);
  }

  keyReason(key: Node): Reason {
    return this.heap.reason('data', 'a string is used as a key here', key);
  }

  textReason(node: Node): Reason {
    return this.heap.reason('data', 'a key that was listed is used as text here', node);
  }
}
