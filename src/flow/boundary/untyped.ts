// A consumer's values, and ours in a consumer's hands, where the type lists no names: `any`, `unknown`, `object`, `T`.
import { dropFunctions } from '../language/filters.js';
import { Callable } from '../language/functions.js';
import type { Heap } from '../language/heap.js';
import {
  ANY_NUMBER,
  ANY_STRING,
  CONTENTS,
  MAP_KEYS,
  SENT,
  UNLISTED,
  vagueKey,
  type ExactKey,
  type Key,
  type VagueKey,
} from '../language/keys.js';
import { AbstractObject, Container } from '../language/objects.js';
import type { Slot } from '../language/slot.js';
import { derive } from '../language/derived.js';
import type { Reason } from '../language/reasons.js';
import { Sink } from '../language/sink.js';
import { Call, ListedKey, SymbolValue, type Value, type Values } from '../language/values.js';
import { ForeignObject, type Surroundings } from './foreign-object.js';
import type { Party } from './party.js';
import type { Resident } from './pool.js';

/** An untyped value may be a container, in which the program finds again what it adds by these methods. */
const ADDING = new Map([
  ...['push', 'unshift', 'splice', 'fill', 'concat'].map((name) => [name, 'Array'] as const),
  ['set', 'Map'],
  ['add', 'Set'],
]);
/** To read these from a function of ours that comes back with no type is to reflect on it. */
const OF_FUNCTIONS = new Set(['name', 'length']);

class Untyped extends ForeignObject {
  private readonly listedKey: VagueKey = { ...ANY_STRING, listedFrom: (key) => this.get(key) };

  get returning(): Values {
    return this.surroundings.pool.objects;
  }

  protected get reason(): Reason {
    return this.heap.reason('boundary', 'it is used on a value that arrives with a type that lists no names');
  }

  protected override oursFor(key: ExactKey): Values {
    const { heap, pool, additions } = this.surroundings;
    if (key.kind === 'private-name') return heap.union(pool.holdersOf(key), additions.onOthers.cell);
    if (key.kind === 'symbol')
      return heap.union(pool.holdersOf(key), key.publicName ? heap.nothing : additions.onOthers.cell);
    if (key.kind !== 'name' || key.name === 'constructor' || key.name === 'prototype') return heap.nothing;
    return OF_FUNCTIONS.has(key.name) ? derive(heap, pool.holdersOf(key), dropFunctions) : pool.holdersOf(key);
  }

  override forEachField(listener: (key: Key, values: Values) => void): void {
    listener(this.listedKey, this.cell);
  }

  override calleesIn(slot: Slot): Values {
    const { heap } = this;
    const { key } = slot;
    const className = key.kind === 'name' && ADDING.get(key.name);
    return className
      ? heap.union(super.calleesIn(slot), heap.library.methodOf(className, key)!)
      : super.calleesIn(slot);
  }

  override call(call: Call, receivers: Values): void {
    const reason = this.heap.reason('boundary', 'its object is handed to a function that has no type', call.node);
    this.party.takeUntyped(receivers, reason);
    call.once(this, () => {
      for (const values of call.from(0)) this.party.takeUntyped(values, reason);
      call.result.add(this);
      this.heap.caught.add(this);
    });
  }

  override construct(call: Call): void {
    this.call(call, this.heap.nothing);
  }

  override initialise(call: Call, instance: AbstractObject): void {
    this.call(
      call.once(Untyped, () => call.further(call.args, call.rest)),
      instance.cell,
    );
  }

  protected arrive(key: Key): Values {
    const { heap } = this;
    const isInvoker = key.kind === 'name' && ['call', 'apply', 'bind'].includes(key.name);
    const ofAll = key.kind === 'name' ? heap.library.methodOf(isInvoker ? 'Function' : 'Object', key) : undefined;
    return ofAll ?? this.arriveUnlisted(key);
  }

  protected receive(key: Key, values: Values): void {
    this.receiveUnlisted(key, values);
  }

  protected override passesOn(key: ExactKey, heir: AbstractObject): boolean {
    return key.kind !== 'name' || !heir.isHidden(key.name);
  }

  protected override adopt(heir: AbstractObject): void {
    heir.exposure = 'guest';
    this.party.takeUntyped(
      heir.family,
      this.heap.reason('boundary', 'its object inherits from a value that has no type', heir.node),
    );
  }
}

export class Consumer implements Party {
  readonly kind = 'consumer';
  readonly string: Value;
  readonly untyped: Values;
  private readonly deposits: Values;
  private readonly heap: Heap;
  private readonly open = new Sink((value, reason) => this.take(value, reason));

  constructor(
    private readonly surroundings: Surroundings,
    isPublicName: (name: string) => boolean,
    /** Whether one of the object's classes is in the declarations, and gives the member a type there. */
    private readonly isTypedByClass: (resident: Resident, key: ExactKey) => boolean,
    private readonly isOfPublicClass: (resident: Resident) => boolean,
  ) {
    const heap = (this.heap = surroundings.heap);
    this.string = heap.stringFor({
      ...vagueKey('computed', (name, isHidden) => !isHidden() || isPublicName(name)),
      origin: 'consumer',
    });
    const untyped = new Untyped(surroundings, this);
    [this.untyped, this.deposits] = [untyped.cell, untyped.deposits];
  }

  takeUntyped(values: Values, reason: Reason): void {
    this.open.take(values, reason);
  }

  /** The consumer reads, calls and replaces one member, with no type. */
  use(object: AbstractObject, key: ExactKey, reason: Reason): void {
    const slot = object.get(key);
    if (key.kind === 'name') slot.keep(reason);
    slot.values.forEach((value) => {
      if (value instanceof Callable && value.isOurs && value.isMethod) return this.run(value, object.cell, reason);
      this.open.admit(value, reason);
      if (value instanceof Callable && value.isOurs) this.run(value, object.cell, reason);
    });
    // A method that the consumer replaces through no type is past what the declarations promise.
    this.heap.whenSolved(
      () => slot.values.tokens.some((value) => value instanceof Callable && value.isMethod) || this.fill(slot),
    );
  }

  private fill(slot: Slot): void {
    this.untyped.flowsTo(slot.values);
    slot.use('set');
  }

  private take(value: Value, reason: Reason): void {
    const { heap, pool } = this.surroundings;
    if (value instanceof ListedKey) value.spelling.keep(reason);
    if (value instanceof SymbolValue) pool.symbols.add(value);
    if (!(value instanceof AbstractObject) || !value.isOurs) return;
    const resident = pool.admit(value);
    this.takeUntyped(value.openTo(this.string.key as VagueKey, this.untyped, reason), reason);
    // An instance of a class that no declaration shows can only come back as it left, and may then be serialised.
    if (value.isInstance) heap.whenSolved(() => this.isOfPublicClass(resident) || this.deposits.add(value));
    // What the object is an instance of is known only once its prototypes have arrived.
    resident.keys.forEach((key) => heap.whenSolved(() => this.show(resident, key, reason)));
    resident.vagueSlots.forEach((slot) => {
      this.takeUntyped(slot.values, reason);
      this.untyped.flowsTo(slot.values);
    });
    if (!(value instanceof Container)) value.put(UNLISTED, this.untyped);
    else
      for (const key of value.kind === 'Array'
        ? [ANY_NUMBER]
        : value.kind === 'Map' || value.kind === 'Set'
          ? [CONTENTS, MAP_KEYS]
          : [SENT])
        value.put(key, this.untyped);
    if (value.mayBe('function'))
      heap.whenSolved(() =>
        resident.classes.size && this.isTypedByClass(resident, heap.name('prototype'))
          ? undefined
          : this.run(value, this.untyped, reason, true),
      );
  }

  private show(resident: Resident, key: ExactKey, reason: Reason): void {
    const { heap, pool } = this.surroundings;
    const { object } = resident;
    const use = (): void => (resident.shown.add(key), this.use(object, key, reason));
    if (key.kind === 'private-name' || this.isTypedByClass(resident, key)) return;
    if (key.kind === 'internal') return this.takeUntyped(object.get(key).values, reason);
    if (key.kind === 'symbol' && key.publicName === undefined)
      return pool.symbols.forEach((symbol) => symbol.key === key && use());
    if (key.kind === 'name' && (object.isHidden(key.name) || key.name === 'constructor' || key.name === 'prototype'))
      return;
    const isBuiltIn = key.kind === 'symbol' || (key.kind === 'name' && heap.library.hasName(key.name));
    if (resident.has.has(key) || !isBuiltIn) use();
    else object.forEachMember((found) => found.key === key && use());
  }

  private run(callee: AbstractObject, receivers: Values, reason: Reason, mayConstruct = false): void {
    const { heap } = this;
    const call = new Call(heap, undefined, heap.noContext, [], this.untyped);
    this.takeUntyped(call.result, reason);
    callee.call(call, receivers);
    if (callee.node) heap.factsOf(callee.node).isVisible = true;
    if (!mayConstruct || !callee.isConstructor) return;
    call.newTarget = heap.cell();
    callee.construct(call, callee);
  }
}
