import { type Node } from '../../syntax/tree.js';
import type { Heap } from './heap.js';
import type { ExactKey } from './keys.js';
import { AbstractObject } from './objects.js';
import type { Slot } from './slot.js';
import { byLanguage, forEachObject } from './properties.js';
import type { Call, TypeTag } from './values.js';

export abstract class Callable extends AbstractObject {
  private sharedInstance: AbstractObject | undefined = undefined;

  constructor(heap: Heap, node: Node | undefined, inheritsFromFunction = true) {
    super(heap, node, inheritsFromFunction ? heap.library.prototypeOf('Function') : undefined);
  }

  /** Whether it was written as a member, so that other code calls it on the object that has it. */
  get isMethod(): boolean {
    return false;
  }

  override mayBe(tag: TypeTag): boolean {
    return tag === 'function';
  }

  override construct(call: Call, newTarget: AbstractObject): void {
    const instance = this.allocate(call, newTarget);
    call.newTarget?.add(newTarget);
    call.result.add(instance);
    this.initialise(call, instance);
  }

  protected override isInherent(key: ExactKey): boolean {
    return key.kind === 'name' && ['call', 'apply', 'bind', 'hasOwnProperty'].includes(key.name);
  }

  /** Gives it the `prototype` that the language makes for a constructor. */
  protected makePrototype(prototype: AbstractObject): void {
    const { heap } = this;
    prototype.isPrototype = true;
    this.define(heap.tokens.name('prototype'), prototype.cell, 'hidden', byLanguage(heap)).isFixed = true;
    prototype.define(heap.tokens.name('constructor'), this.cell, 'hidden', byLanguage(heap)).isFixed = true;
  }

  /** Most functions are never constructed, so their prototypes are made on demand. */
  protected override link(slot: Slot, key: ExactKey): void {
    if (key.kind === 'name' && key.name === 'prototype' && this.hasOwnPrototype && !slot.isFixed)
      this.makePrototype(new AbstractObject(this.heap, this.node, this.heap.library.prototypeOf('Object')));
    super.link(slot, key);
  }

  protected allocate(call: Call, newTarget: AbstractObject): AbstractObject {
    const { heap } = this;
    const make = (node: Node | undefined): AbstractObject => {
      const instance = new AbstractObject(heap, node);
      instance.isInstance = true;
      forEachObject(newTarget.get(heap.tokens.name('prototype')).values, (prototype) =>
        instance.inheritFrom(prototype),
      );
      return instance;
    };
    if (!heap.allocator.distinctSites.has(call.node) && newTarget === this)
      return (this.sharedInstance ??= make(this.node));
    const key = heap.purpose(newTarget, 'instance');
    return call.once(key, () => heap.allocator.allocate(call.node, key, () => make(call.node), heap.bounds.instances));
  }
}
