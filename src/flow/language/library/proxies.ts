// A Proxy hands each key to its traps as a value, so a name is kept only if a trap uses it as text.
import { fieldsOf, keyValue } from '../fields.js';
import type { ExactKey, Key, VagueKey } from '../keys.js';
import { AbstractObject, type Gathering } from '../objects.js';
import type { Slot } from '../slot.js';
import { callEach, callMethod, forEachKey, forEachObject, read, write } from '../properties.js';
import { iterate } from '../protocols.js';
import type { Reason } from '../reasons.js';
import type { Call, TypeTag, Values } from '../values.js';
import { arrayOf } from './arrays.js';
import { builtinFunction, reasonOf, type Behaviour, type Models } from './builtin.js';
import { recordOf } from './promises.js';

class ProxyObject extends AbstractObject {
  private readonly targets: Values;
  private readonly handlers: Values;
  private readonly written = new Map<Key, Values>();
  /** All calls of the proxy are one, since a proxy can be its own target here. */
  private readonly inner: Call;

  constructor(private readonly creation: Call) {
    const { heap } = creation;
    super(heap, creation.node);
    [this.targets, this.handlers] = [creation.arg(0), creation.arg(1)];
    this.inner = creation.further([], heap.cell());
    this.inner.newTarget = heap.cell();
    // Tests of its class see those of the target.
    forEachObject(this.targets, (target) => {
      this.inheritFrom(target);
      target.exposure ??= 'extendable';
    });
    forEachObject(this.trap('getPrototypeOf', [this.targets]), (prototype) => this.inheritFrom(prototype));
    // An assignment to an heir that lacks the member goes through the traps too.
    const reason = reasonOf(creation, 'keys that are not known go through this Proxy');
    forEachObject(this.family, (heir) => {
      if (heir !== this)
        heir.forEachOwn(
          'enumerable',
          (slot) =>
            slot.isWritten &&
            slot.join(this.put(slot.key, slot.values, slot.key.kind === 'vague' ? reason : undefined)),
        );
    });
    for (const name of ['isExtensible', 'preventExtensions', 'setPrototypeOf']) this.trap(name, [this.targets]);
  }

  override get listsOwnSlots(): boolean {
    return false;
  }

  override openTo(key: VagueKey, written: Values, reason: Reason): Values {
    if (written !== this.heap.nothing) this.put(key, written, reason);
    return this.gather(key, reason);
  }

  override mayBe(tag: TypeTag): boolean {
    return tag === 'object' || tag === 'function';
  }

  override call(call: Call, receivers: Values): void {
    const self = this.inner.once('this', () => {
      const all = this.heap.cell();
      callEach(this.targets, this.inner, all);
      this.trap('apply', [this.targets, all, arrayOf(this.inner, this.inner.rest!)]).flowsTo(this.inner.result);
      return all;
    });
    receivers.flowsTo(self);
    this.pass(call);
  }

  override construct(call: Call): void {
    this.inner.once('new', () => {
      forEachObject(this.targets, (target) => target.construct(this.inner, target));
      this.trap('construct', [this.targets, arrayOf(this.inner, this.inner.rest!), this.cell]).flowsTo(
        this.inner.result,
      );
    });
    this.pass(call);
  }

  override initialise(call: Call, instance: AbstractObject): void {
    this.inner.once(instance, () => forEachObject(this.targets, (target) => target.initialise(this.inner, instance)));
    this.construct(call);
  }

  override put(key: Key, values: Values, reason?: Reason): Slot {
    const { heap } = this;
    const slot = key.kind === 'vague' ? this.slot(key) : this.lookUp(key);
    if (reason) slot.keep(reason);
    if (key.kind === 'private-name') return super.put(key, values);
    if (!this.written.has(key)) {
      const all = heap.cell();
      this.written.set(key, all);
      write(heap, this.targets, key, all, key.kind === 'name' ? slot : reason);
      if (key.kind !== 'internal') this.runWritingTraps(keyValue(heap, key, slot).cell, all);
    }
    values.flowsTo(this.written.get(key)!);
    slot.use('set');
    return slot;
  }

  override define(key: Key, values: Values, _how: unknown, reason?: Reason): Slot {
    return this.put(key, values, reason ?? reasonOf(this.creation, 'keys that are not known go through this Proxy'));
  }

  /** It lists what its target has, and what the `ownKeys` trap says. */
  override forEachOwn(which: 'own' | 'enumerable', listener: (slot: Slot) => void): void {
    this.inner.once(which, () => {
      const { heap } = this;
      const reason = reasonOf(this.creation, 'this Proxy lists keys');
      const list = (key: Key, keep?: Reason): Slot => {
        if (key.kind === 'vague') return super.define(key, this.gather(key, reason), 'enumerable', reason);
        this.get(key);
        return super.define(key, heap.nothing, 'enumerable', keep);
      };
      fieldsOf(heap, this.targets, which === 'own' ? 'all' : which).forEach(({ key, spelling }) =>
        spelling.join(list(key)),
      );
      forEachKey(heap, iterate(heap, this.trap('ownKeys', [this.targets])), reason, (key, speller) =>
        'cause' in speller ? list(key, speller) : speller.join(list(key)),
      );
    });
    super.forEachOwn(which, listener);
  }

  protected override link(slot: Slot, key: ExactKey): void {
    const { heap } = this;
    if (key.kind === 'private-name') return;
    slot.isPinned = true;
    slot.markFound();
    this.readThrough(
      slot.values,
      read(heap, this.targets, key, slot),
      key.kind === 'internal' ? undefined : keyValue(heap, key, slot).cell,
    );
    forEachObject(this.targets, (target) =>
      target.lookUp(key).forEachAccessor((accessor) => slot.addAccessor(accessor)),
    );
  }

  protected override startGathering(key: VagueKey, { values, reason }: Gathering): void {
    this.readThrough(values, read(this.heap, this.targets, key, reason), keyValue(this.heap, key, this.slot(key)).cell);
  }

  /** A handler that is sure to have a `get` trap hides the target. Other tests of a key reach it all the same. */
  private readThrough(results: Values, fromTarget: Values, keys: Values | undefined): void {
    forEachObject(this.handlers, (handler) => {
      if (!keys || !handler.lookUp(this.heap.name('get')).isMethod) fromTarget.flowsTo(results);
    });
    if (!keys) return;
    this.trap('get', [this.targets, keys, this.family]).flowsTo(results);
    for (const name of ['has', 'deleteProperty']) this.trap(name, [this.targets, keys]);
    const descriptors = this.trap('getOwnPropertyDescriptor', [this.targets, keys]);
    for (const name of ['get', 'set', 'writable', 'enumerable', 'configurable'])
      read(this.heap, descriptors, this.heap.name(name));
    read(this.heap, descriptors, this.heap.name('value')).flowsTo(results);
  }

  private runWritingTraps(keys: Values, values: Values): void {
    this.trap('set', [this.targets, keys, values, this.family]);
    const flag = this.heap.number.cell;
    const descriptor = recordOf(this.creation, { value: values, writable: flag, enumerable: flag, configurable: flag });
    this.trap('defineProperty', [this.targets, keys, descriptor]);
  }

  /** One call serves all keys, so that the work does not grow with their number times the trap's size. */
  private trap(name: string, args: Values[]): Values {
    const { heap } = this;
    const call = this.inner.once(name, () => {
      const made = this.creation.further(args.map(() => heap.cell()));
      callMethod(this.handlers, heap.name(name), made);
      return made;
    });
    args.forEach((values, at) => values.flowsTo(call.args[at]!));
    return call.result;
  }

  private pass(call: Call): void {
    for (const values of call.from(0)) values.flowsTo(this.inner.rest!);
    this.inner.result.flowsTo(call.result);
  }
}

export const PROXY: Behaviour = { makes: 'result', call: (call) => new ProxyObject(call).cell };

export const PROXY_STATICS: Models = {
  revocable: (call) =>
    recordOf(call, { proxy: new ProxyObject(call).cell, revoke: builtinFunction(call.heap, () => {}).cell }),
};
