import { SLOT_WORK } from '../bounds.js';
import type { Key } from './keys.js';
import type { AbstractObject } from './objects.js';
import { Spelling } from './spelling.js';
import { Call, type Values } from './values.js';

interface Accessor {
  kind: 'get' | 'set';
  functions: Values;
}

/** One property of one abstract object. Looking a name up makes a slot too, though the object may lack it. */
export class Slot extends Spelling {
  /** What reading it can give, inherited values included. */
  readonly values: Values;
  isOwn = false;
  isEnumerable = false;
  /** The object has it from the start, so the prototypes' values never show through. */
  isFixed = false;
  /** It is fixed, and written as a method. */
  isMethod = false;
  isLinked = false;
  isRead = false;
  isWritten = false;
  /** It can be seen without its name, so the optimiser may neither remove nor inline it. */
  isPinned = false;
  /** Whether the object or one of its prototypes has it. */
  private isFound = false;
  private heirs: Slot[] | undefined = undefined;
  private accessors: Accessor[] | undefined = undefined;
  private accessorListeners: ((accessor: Accessor) => void)[] | undefined = undefined;

  constructor(
    readonly owner: AbstractObject,
    readonly key: Key,
  ) {
    super();
    this.values = owner.heap.cell();
    owner.heap.solver.work += SLOT_WORK;
  }

  get hasAccessors(): boolean {
    return !!this.accessors;
  }

  /** Whether anything reads it, here or through an object that inherits it, or runs its setter. */
  isUsed(seen = new Set<Slot>()): boolean {
    if (this.isRead || this.isPinned || (this.isWritten && this.hasAccessors)) return true;
    seen.add(this);
    return !!this.heirs?.some((heir) => !seen.has(heir) && heir.isUsed(seen));
  }

  /** A prototype on which the name is only looked up does not tie its heirs' spellings together. */
  inherit(parent: Slot): void {
    parent.values.flowsTo(this.values);
    (parent.heirs ??= []).push(this);
    if (parent.isFound) this.foundIn(parent);
    for (const accessor of parent.accessors ?? []) this.addAccessor(accessor);
  }

  markFound(): void {
    if (this.isFound) return;
    this.isFound = true;
    for (const heir of this.heirs ?? []) heir.foundIn(this);
  }

  addAccessor(accessor: Accessor): void {
    if (this.accessors?.includes(accessor)) return;
    (this.accessors ??= []).push(accessor);
    for (const listener of this.accessorListeners ?? []) listener(accessor);
    if (accessor.kind === 'get' ? this.isRead : this.isWritten) this.run(accessor);
    for (const heir of this.heirs ?? []) heir.addAccessor(accessor);
  }

  /** For accessors that run on another object than the slot's own, as through `super`. */
  forEachAccessor(listener: (accessor: Accessor) => void): void {
    (this.accessorListeners ??= []).push(listener);
    for (const accessor of this.accessors ?? []) listener(accessor);
  }

  use(kind: Accessor['kind']): void {
    if (kind === 'get' ? this.isRead : this.isWritten) return;
    if (kind === 'get') this.isRead = true;
    else this.isWritten = true;
    for (const accessor of this.accessors ?? []) if (accessor.kind === kind) this.run(accessor);
  }

  private foundIn(parent: Slot): void {
    this.join(parent);
    this.markFound();
  }

  private run({ kind, functions }: Accessor): void {
    const { heap } = this.owner;
    const call =
      kind === 'get'
        ? new Call(heap, undefined, heap.noContext, [], undefined, this.values)
        : new Call(heap, undefined, heap.noContext, [this.values]);
    functions.forEach((each) => each.mayBe('function') && (each as AbstractObject).call(call, this.owner.cell));
  }
}
