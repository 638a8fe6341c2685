import type { Node } from '../../syntax/tree.js';
import type { Bounds } from '../bounds.js';
import { Cell } from '../solver/cell.js';
import { Solver } from '../solver/solver.js';
import { Stream } from '../solver/stream.js';
import { Allocator } from './allocator.js';
import { cached } from '../../cached.js';
import { Escapes } from './escapes.js';
import { Facts } from './facts.js';
import { StandardLibrary } from './library/library.js';
import { Reason, type Rule } from './reasons.js';
import type { Slot } from './slot.js';
import { textSink } from './text.js';
import { Tokens } from './tokens.js';
import { Unknown } from './unknown.js';
import { setSizes, type Context, type Value, type Values } from './values.js';
import type { Vocabulary } from './vocabulary.js';

/** The parts of one analysis, and the sets that they are connected by. */
export class Heap {
  readonly solver: Solver;
  readonly noContext: Context = {};
  /** The empty set, which is also that of `undefined` and `null`. */
  readonly nothing: Values;
  readonly tokens: Tokens;
  readonly allocator: Allocator;
  readonly facts = new Facts();
  /** Every slot that an object comes to have. */
  readonly slots: Stream<Slot>;
  readonly unknown: Unknown;
  readonly escapes: Escapes;
  readonly library: StandardLibrary;
  /** Takes what is turned into a string. */
  readonly texts = textSink(this);
  private readonly reasons = new Map<string, Map<Node | undefined, Reason>>();
  private readonly purposes = new Map<object, Map<string, object>>();

  constructor(
    readonly bounds: Bounds,
    readonly vocabulary: Vocabulary,
  ) {
    this.solver = new Solver(setSizes(bounds));
    this.nothing = this.constant();
    this.tokens = new Tokens(this);
    this.allocator = new Allocator(bounds);
    this.slots = new Stream(this.solver);
    this.unknown = new Unknown(this);
    this.escapes = new Escapes(this);
    this.library = new StandardLibrary(this);
  }

  cell(): Values {
    return new Cell(this.solver);
  }

  /** A set that is never widened. */
  exactCell(): Values {
    return new Cell(this.solver, true);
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

  /** Hands values to unknown code. */
  escape(values: Values, reason: Reason): void {
    this.escapes.given.take(values, reason);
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
}
