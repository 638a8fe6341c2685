import { Callable } from '../functions.js';
import type { Heap } from '../heap.js';
import type { ExactKey, Key, VagueKey } from '../keys.js';
import { Container, type AbstractObject, type Gathering } from '../objects.js';
import type { Slot } from '../slot.js';
import type { Reason } from '../reasons.js';
import { Call, Sort, type TypeTag, type Values } from '../values.js';

/** How a built-in function moves values. `self` is its `this`. What it returns is added to the result. */
export type Model = (call: Call, self: Values) => Values | void;
export type Models = Readonly<Record<string, Model>>;

export interface Behaviour {
  call?: Model;
  /** What `new` does to an instance. */
  initialise?: (call: Call, instance: AbstractObject) => void;
  /** `new` makes this kind of container, or with `result`, whatever `call` gives. */
  makes?: Container['kind'] | 'result';
}

/** The members that a built-in object has. */
export interface Contents {
  names(): Iterable<string>;
  /** Undefined if it has no such member. */
  valuesOf(key: ExactKey): Values | undefined;
  /** What a key that is not known can read. */
  anyMember?: () => Values;
}

/** `call.call.call(…)` and the like would make new calls for ever. From this depth on, all calls of a built-in are one. */
const DEEPEST_CALL = 3;
/** A call that can run more built-ins than this has met unrelated values, and the further ones share one call too. */
const MOST_MODELS = 3;

export function reasonOf({ heap, node }: Call, text: string, rule: 'boundary' | 'data' = 'boundary'): Reason {
  return heap.reason(rule, text, node);
}

/** A function, a prototype or a namespace of the standard library. Its slots are made as they are looked up. */
export class Builtin extends Callable {
  private mergedCall: Call | undefined;

  constructor(
    heap: Heap,
    prototype: AbstractObject | null,
    private readonly behaviour?: Behaviour,
    private readonly contents?: Contents,
  ) {
    super(heap, undefined, false);
    this.inheritFrom(prototype);
  }

  override get isOurs(): boolean {
    return false;
  }

  override get sort(): Sort {
    return this.contents ? Sort.Single : Sort.Function;
  }

  override mayBe(tag: TypeTag): boolean {
    return tag === (this.behaviour ? 'function' : 'object');
  }

  override call(given: Call, receivers: Values): void {
    const model = this.behaviour?.call;
    if (!model) return;
    const models = given.once(Builtin, () => new Set<Model>());
    if (models.size < MOST_MODELS - given.depth) models.add(model);
    const call = given.depth < DEEPEST_CALL && models.has(model) ? given : this.merge(given);
    const self = call.once(model, () => {
      const all = this.heap.cell();
      this.heap.solver.later(() => model(call, all)?.flowsTo(call.result));
      return all;
    });
    receivers.flowsTo(self);
  }

  override construct(call: Call, newTarget: AbstractObject): void {
    const { makes, initialise } = this.behaviour ?? {};
    if (makes === 'result') this.call(call, this.heap.nothing);
    else if (initialise) super.construct(call, newTarget);
  }

  override initialise(call: Call, instance: AbstractObject): void {
    const done = call.once(this, () => new Set<AbstractObject>());
    if (done.has(instance)) return;
    done.add(instance);
    if (this.behaviour?.initialise) this.behaviour.initialise(call, instance);
    else this.construct(call, this);
  }

  /** Any script can use what the program adds to a built-in. */
  override define(key: Key, values: Values, how: 'enumerable' | 'hidden', reason?: Reason): Slot {
    return this.patch(super.define(key, values, how, reason), values);
  }

  override put(key: Key, values: Values, reason?: Reason): Slot {
    return this.patch(super.put(key, values, reason), values);
  }

  override methodsFor(key: VagueKey): Values | undefined {
    return key.form === 'computed' ? this.contents?.anyMember?.() : undefined;
  }

  override prepareListing(): void {
    for (const name of this.contents?.names() ?? []) this.lookUp(this.heap.name(name));
  }

  protected override allocate(call: Call, newTarget: AbstractObject): AbstractObject {
    const kind = this.behaviour?.makes;
    if (kind && kind !== 'result' && newTarget === this)
      return call.once(Container, () =>
        this.heap.allocate(call.node, kind, () => new Container(this.heap, call.node, kind)),
      );
    this.heap.distinctAllocations.add(call.node);
    return super.allocate(call, newTarget);
  }

  protected override link(slot: Slot, key: ExactKey): void {
    const values = this.contents?.valuesOf(key);
    if (values) {
      super.define(
        key,
        values,
        'hidden',
        this.heap.reason('foreign', 'the standard library has a member of this name'),
      );
      slot.isFixed = true;
    }
    super.link(slot, key);
  }

  protected override lend(key: VagueKey, { values }: Gathering, heir: AbstractObject): void {
    if (key.form !== 'computed') return;
    // `list[key]` is nearly always an element. Where it is called, `methodsFor` adds the methods.
    if (this.contents?.anyMember) {
      const isSpelled =
        key.origin === 'literals' && [...this.contents.names()].some((name) => key.spells(name, () => false));
      return void ((heir === this || isSpelled) && this.contents.anyMember().flowsTo(values));
    }
    const isNamespace = heir === this && this.contents?.valuesOf(this.heap.name('constructor')) === undefined;
    for (const name of isNamespace ? (this.contents?.names() ?? []) : [])
      if (name !== 'prototype' && key.spells(name, () => false)) this.get(this.heap.name(name)).values.flowsTo(values);
  }

  private patch(slot: Slot, values: Values): Slot {
    const reason = this.heap.reason('foreign', 'it is added to an object of the standard library');
    slot.keep(reason);
    // The language calls what replaces its own members, but other scripts alone can find the rest.
    if (this.contents && slot.key.kind !== 'vague') this.heap.library.escape(values, reason);
    else this.heap.environment.publish(values, reason);
    slot.forEachAccessor(({ functions }) => this.heap.library.escape(functions, reason));
    return slot;
  }

  private merge(call: Call): Call {
    const { heap } = this;
    if (!this.mergedCall) {
      this.mergedCall = new Call(heap, undefined, heap.noContext, [], heap.cell());
      this.mergedCall.depth = DEEPEST_CALL;
    }
    for (const values of call.from(0)) values.flowsTo(this.mergedCall.rest!);
    this.mergedCall.result.flowsTo(call.result);
    return this.mergedCall;
  }
}

export function builtinFunction(heap: Heap, call: Model): Builtin {
  return new Builtin(heap, heap.library.prototypeOf('Function'), { call });
}
