import type { Node } from '../../../syntax/tree.js';
import type { Heap } from '../heap.js';
import type { AbstractObject } from '../objects.js';
import type { Call, Context, Values } from '../values.js';
import type { Binding, Unit } from './unit.js';

/** What the code in a class or a method knows of where it stands. */
export interface Home {
  /** The object whose prototype `super.name` looks at. */
  object: AbstractObject;
  /** Runs `super(…)`, and gives the objects that the base returns in place of `this`. */
  callBase?: (call: Call, instances: Values) => Values;
}

/** One function, static block, field initialiser or module, as it is analysed for one context. */
export class Frame {
  readonly receiver: Values;
  readonly returned: Values;
  private readonly variables = new Map<Binding, Values>();
  private readonly made = new Map<unknown, unknown>();

  constructor(
    readonly heap: Heap,
    readonly unit: Unit,
    readonly node: Node,
    readonly context: Context,
    readonly parent?: Frame,
    readonly home?: Home,
  ) {
    [this.receiver, this.returned] = [heap.cell(), heap.cell()];
  }

  /** The frame that `this`, `super` and `new.target` belong to. */
  get owner(): Frame {
    return this.node.type === 'ArrowFunctionExpression' ? this.parent!.owner : this;
  }

  /** Every value that a variable ever has. */
  cellOf(binding: Binding): Values {
    if (binding.owner !== this.node && this.parent) return this.parent.cellOf(binding);
    let cell = this.variables.get(binding);
    if (!cell) this.variables.set(binding, (cell = this.heap.cell()));
    return cell;
  }

  /** Code can be walked more than once in a frame, and still makes one abstract object. */
  once<Made>(key: unknown, make: () => Made): Made {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as Made;
  }

  /** A set that callers fill, such as that of `new.target`. */
  input(key: unknown): Values {
    return this.once(key, () => this.heap.cell());
  }
}
