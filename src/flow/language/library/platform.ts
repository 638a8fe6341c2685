// The web platform, and the parts of the standard library whose objects hold nothing of ours, such as dates. Its
// members are known by name: what each takes and gives is in the description of the library.

import type { Heap } from '../heap.js';
import { ANY_NUMBER, overlap, vagueKey, type ExactKey, type Key } from '../keys.js';
import { AbstractObject } from '../objects.js';
import type { Slot } from '../slot.js';
import { OutsideObject } from '../outside.js';
import { setPrototypes } from '../properties.js';
import type { Reason } from '../reasons.js';
import { Sort, type Call, type TypeTag, type Values } from '../values.js';
import { memberIn, type Member, type Members } from './description.js';
import type { Exchange } from './exchange.js';

/** The platform's arrays, promises, iterators and functions have the language's methods. */
const BORROWED_FROM = ['Array', 'Promise', 'Iterator', 'Function'];

/** A function that is newer than the description. */
export const UNDESCRIBED: Member = { parameters: [], rest: 'cdj', result: 'nsob' };

const CONSTANT = vagueKey('computed', (name) => name === name.toUpperCase());
const BINARY_CLASS: Member = { parameters: [], rest: 'nbl', result: 'b' };

/** Any object of the platform, or any binary data. */
export class PlatformObject extends OutsideObject {
  override readonly mayBeAnyPrototype = false;
  constructor(
    heap: Heap,
    protected readonly exchange: Exchange,
    private readonly members: Members,
    /** Instances of our classes that extend the platform's. */
    readonly returning: Values,
  ) {
    super(heap, undefined);
  }

  protected get reason(): Reason {
    return this.heap.reason('foreign', 'it is used on an object of the platform');
  }

  private get isBinary(): boolean {
    return this === this.exchange.binary;
  }

  override get key(): Key {
    return this.isBinary ? ANY_NUMBER : super.key;
  }

  override mayBe(tag: TypeTag): boolean {
    return tag === 'object';
  }

  override call(call: Call, receivers: Values): void {
    this.exchange.call(UNDESCRIBED, call, receivers);
  }

  override construct(call: Call): void {
    this.call(call, this.heap.nothing);
  }

  override initialise(call: Call): void {
    this.construct(call.once(PlatformObject, () => call.further(call.args, call.rest)));
  }

  override unwrap(how: 'iterate' | 'await'): Values {
    return how === 'await' && !this.isBinary ? this.exchange.give('nsoba') : super.unwrap(how);
  }

  override calleesIn(slot: Slot): Values {
    const { key } = slot;
    if (key.kind !== 'name' || this.memberNamed(key.name) || this.borrowed(key).length) return super.calleesIn(slot);
    const { environment, vocabulary, library } = this.heap;
    // Only another script can have added a method that the description lacks, unless the platform is newer.
    if (this.isBinary || library.hasName(key.name)) return this.stored(key);
    if (vocabulary.defined.has(key.name) || environment.isPublicName(key.name))
      return this.heap.union(this.stored(key), environment.shared);
    return this.heap.union(super.calleesIn(slot), environment.shared);
  }

  receiveCode(values: Values): void {
    this.exchange.take(values, 'acv', this.reason);
  }

  /** What the program has stored under a key that the platform does not know. */
  stored(key: Key): Values {
    const { heap } = this;
    const values = heap.cell();
    if (key.kind !== 'vague') this.expando(key).flowsTo(values);
    else
      this.forEachLookUp((slot) => this.matches(key, slot.key as ExactKey) && this.expando(slot.key).flowsTo(values));
    this.exchange.vagueExpandos.forEach((written) => {
      const isMatch =
        key.kind === 'vague'
          ? key.form !== 'number' && overlap(key, written)
          : key.kind === 'name' && this.matches(written, key);
      if (isMatch) this.expando(written).flowsTo(values);
    });
    return values;
  }

  store(key: Key, values: Values): void {
    if (key.kind === 'vague') this.exchange.vagueExpandos.add(key);
    values.flowsTo(this.expando(key));
  }

  protected arrive(key: Key): Values {
    const { heap, exchange } = this;
    const borrowed = key.kind === 'vague' ? [] : this.borrowed(key);
    const member = key.kind === 'name' ? this.memberNamed(key.name) : undefined;
    if (key.kind === 'name' && key.name === 'prototype') return this.cell;
    if (key.kind === 'name' && key.name === 'constructor')
      return this.isBinary ? exchange.valuesOf(BINARY_CLASS) : exchange.anyFunction.cell;
    if (member) return heap.union(exchange.valuesOf(member), this.expando(key), ...borrowed);
    if (borrowed.length) return heap.union(...borrowed, this.expando(key));
    if (this.isBinary)
      return heap.union(
        key.kind === 'index' || key.kind === 'vague' ? heap.number.cell : heap.nothing,
        this.stored(key),
      );
    const isOurs =
      key.kind === 'symbol' ? !key.publicName : key.kind === 'name' && heap.vocabulary.defined.has(key.name);
    if (key.kind === 'name' && heap.library.hasName(key.name) && !/^[A-Z]/.test(key.name)) return this.stored(key);
    // Any name can be that of a `data-` attribute or of a stored item.
    if (isOurs) return heap.union(key.kind === 'name' ? exchange.give('sno') : heap.nothing, this.stored(key));
    return heap.union(
      exchange.give(key.kind === 'index' || key === ANY_NUMBER ? 'nsob' : 'nsobc'),
      key.kind === 'index' ? heap.nothing : this.stored(key),
    );
  }

  protected receive(key: Key, values: Values): void {
    const { heap, exchange } = this;
    const member = key.kind === 'name' ? this.members.get(key.name) : undefined;
    const reason = heap.reason('foreign', 'its object is stored on an object of the platform');
    if (key.kind === 'index' || key === ANY_NUMBER || key.kind === 'internal') {
      exchange.take(values, this.isBinary ? 'n' : 'd', reason);
      return;
    }
    const mayBeHandler = key.kind === 'vague' ? 'on'.startsWith(key.prefix.slice(0, 2)) : !!member?.parameters;
    exchange.take(values, (member?.assigned ?? 's') + (mayBeHandler ? 'c' : ''), reason);
    this.store(key, values);
    const isReachable = key.kind !== 'symbol' || key.publicName !== undefined;
    if (!member && isReachable) heap.environment.publish(values, reason);
  }

  /** A name that the program never defines may be newer than the description. */
  protected override passesOn(key: ExactKey): boolean {
    if (key.kind !== 'name') return key.kind !== 'symbol' || key.publicName !== undefined;
    return this.members.has(key.name) || this.borrowed(key).length > 0 || this.heap.vocabulary.expects(key.name);
  }

  protected override adopt(heir: AbstractObject): void {
    this.exchange.adopt(heir);
  }

  /** An object of no known class may be binary data too. */
  private memberNamed(name: string): Member | undefined {
    const { platform, binary } = this.exchange.description;
    return memberIn(this.members, name) ?? (this.members === platform ? binary.get(name) : undefined);
  }

  private borrowed(key: ExactKey): Values[] {
    const isOfAnyClass = this.members === this.exchange.description.platform;
    const classes = ['Object', ...(this.isBinary ? ['Array'] : isOfAnyClass ? BORROWED_FROM : [])];
    return key.kind === 'name' && key.name === 'name'
      ? []
      : classes.flatMap((name) => this.exchange.methodOf(name, key) ?? []);
  }

  private expando(key: Key): Values {
    const { expandos } = this.exchange;
    if (!expandos.has(key)) expandos.set(key, this.heap.cell());
    return expandos.get(key)!;
  }
}

/** A function or a class of the platform. Its static members are found by name, as all others are. */
export class PlatformFunction extends PlatformObject {
  constructor(
    exchange: Exchange,
    private readonly member: Member,
  ) {
    super(exchange.heap, exchange, exchange.description.platform, exchange.heap.nothing);
  }

  override get sort(): Sort {
    return Sort.Theirs;
  }

  override mayBe(tag: TypeTag): boolean {
    return tag === 'function';
  }

  /** All that a class of the platform lists is its constants. */
  override forEachField(listener: (key: Key, values: Values) => void): void {
    listener(CONSTANT, this.heap.number.cell);
  }

  override call(call: Call, receivers: Values): void {
    this.exchange.call(this.member, call, receivers);
  }

  override construct(call: Call, newTarget?: AbstractObject): void {
    const { exchange, member, heap } = this;
    exchange.call(member, call, heap.nothing, member.makes ? exchange.instanceOf(member.makes).cell : undefined);
    if (!newTarget?.isOurs) return;
    // `Reflect.construct(HTMLElement, [], Subclass)`, as compilers write `super()` for old targets.
    const instance = call.once(
      this.heap.purpose(newTarget, 'instance'),
      () => new AbstractObject(this.heap, call.node),
    );
    setPrototypes(instance, newTarget.get(this.heap.name('prototype')).values);
    call.result.add(instance);
  }

  protected override arrive(key: Key): Values {
    const isPrototype = key.kind === 'name' && key.name === 'prototype';
    return isPrototype
      ? (this.member.result === 'b' ? this.exchange.binary : this.exchange.platform).cell
      : super.arrive(key);
  }
}
