// What happens to values that go to the platform, and which values come from it, by the kinds of their declared types.
import { Stream } from '../../solver/stream.js';
import { derive } from '../derived.js';
import { dropFunctions } from '../filters.js';
import type { Heap } from '../heap.js';
import { ANY_STRING, CONTENTS, type ExactKey, type Key, type VagueKey } from '../keys.js';
import { AbstractObject, Container } from '../objects.js';
import { callEach, callMethod, forEachObject } from '../properties.js';
import { awaited, iterate } from '../protocols.js';
import type { Reason } from '../reasons.js';
import { Sink } from '../sink.js';
import { useAsText } from '../text.js';
import { Call, ListedKey, type Value, type Values } from '../values.js';
import type { Description, Kinds, Member } from './description.js';
import { dataObject, heldBy, readFields } from './observers.js';
import { PlatformFunction, PlatformObject, UNDESCRIBED } from './platform.js';

/** What the platform calls on a subclass or reads from one, and no `lib` file declares. */
const HOOKS = new Set([
  ...['connected', 'disconnected', 'connectedMove', 'adopted', 'attributeChanged'].map((event) => `${event}Callback`),
  ...['Associated', 'Disabled', 'Reset', 'StateRestore'].map((event) => `form${event}Callback`),
  ...['observedAttributes', 'formAssociated', 'disabledFeatures'],
]);

export class Exchange {
  readonly platform: PlatformObject;
  readonly binary: PlatformObject;
  readonly anyFunction: PlatformObject;
  /** The objects of ours that the platform holds with no type, and may hand back. */
  private readonly held: Values;
  /** What the program has stored on objects of the platform. One of any class may come back as one of no known class. */
  readonly expandos = new Map<Key, Values>();
  readonly vagueExpandos: Stream<VagueKey>;
  private readonly given = new Map<Kinds, Values>();
  private readonly sinks = new Map<Kinds, Sink>();
  private readonly instances = new Map<string, PlatformObject>();
  private readonly members = new Map<Member, Values>();
  private readonly residents = new Sink((value, reason) => this.settle(value as AbstractObject, reason));

  constructor(
    readonly heap: Heap,
    readonly description: Description,
    /** The language's method of a class, if it has one under the key. */
    readonly methodOf: (className: string, key: ExactKey) => Values | undefined,
  ) {
    const subclassed = heap.roster();
    this.vagueExpandos = new Stream(heap.solver);
    this.platform = new PlatformObject(heap, this, description.platform, subclassed);
    this.binary = new PlatformObject(heap, this, description.binary, subclassed);
    this.anyFunction = new PlatformFunction(this, UNDESCRIBED);
    this.held = heap.roster();
  }

  valuesOf(member: Member): Values {
    if (!this.members.has(member)) {
      const callable = member.parameters ? new PlatformFunction(this, member).cell : this.heap.nothing;
      this.members.set(member, this.heap.union(callable, this.give(member.value ?? '')));
    }
    return this.members.get(member)!;
  }

  instanceOf(className: string): PlatformObject {
    if (!this.instances.has(className))
      this.instances.set(
        className,
        new PlatformObject(this.heap, this, this.description.classes.get(className)!, this.heap.nothing),
      );
    return this.instances.get(className)!;
  }

  call(member: Member, call: Call, receivers: Values, results = this.give(member.result ?? '')): void {
    const reason = this.heap.reason('foreign', 'its object is handed to the platform here', call.node);
    useAsText(this.heap, receivers, reason);
    call.once(member, () => {
      const { parameters = [], rest = '' } = member;
      call.args.forEach((values, at) => this.take(values, (parameters[at] ?? '') + rest, reason));
      if (call.rest) this.take(call.rest, parameters.slice(call.args.length).join('') + rest, reason);
      results.flowsTo(call.result);
      if (member === UNDESCRIBED) for (const values of call.from(0)) values.flowsTo(call.result);
    });
  }

  give(kinds: Kinds): Values {
    if (!this.given.has(kinds)) this.given.set(kinds, this.make(kinds));
    return this.given.get(kinds)!;
  }

  take(values: Values, kinds: Kinds, reason: Reason): void {
    useAsText(this.heap, values, reason);
    const wanted = [...'acdjklprvw'].filter((kind) => kinds.includes(kind)).join('');
    if (!wanted) return;
    if (!this.sinks.has(wanted)) this.sinks.set(wanted, new Sink((value, why) => this.use(value, wanted, why)));
    this.sinks.get(wanted)!.take(values, reason);
  }

  /** An object of ours extends one of the platform's, which can then reach it and hand it out. */
  adopt(heir: AbstractObject): void {
    this.residents.take(heir.family, this.heap.reason('foreign', 'its class extends one of the platform', heir.node));
  }

  private make(kinds: Kinds): Values {
    const { heap } = this;

    const has = (letters: string): boolean => [...letters].some((letter) => kinds.includes(letter));
    if (has('p')) {
      const plain = this.give(kinds.replace('p', ''));
      const promise = new Container(heap, undefined, 'Promise');
      promise.put(CONTENTS, plain);
      return heap.union(promise.cell, plain);
    }
    if (has('a')) return heap.union(this.give(kinds.replace('a', 'j')), this.held);
    if (has('j') && kinds !== 'j') return heap.union(this.give(kinds.replaceAll('j', '')), this.give('j'));
    const tokens = [
      ...(has('nj') ? [heap.number] : []),
      ...(has('sj') ? [heap.anyString] : []),
      ...(has('bj') ? [this.binary] : []),
      ...(has('oldj') ? [this.platform] : []),
      ...(has('ck') ? [this.anyFunction] : []),
    ];
    if (kinds !== 'j') return tokens.length ? heap.constant(...tokens) : heap.nothing;
    const data = dataObject(
      heap,
      undefined,
      heap.reason('boundary', 'it is used on data that comes from the platform'),
    );
    const all = data.slot(ANY_STRING).values;
    for (const token of tokens) all.add(token);
    return all;
  }

  private use(value: Value, kinds: Kinds, reason: Reason): void {
    const { heap } = this;
    if (value instanceof ListedKey) value.spelling.keep(reason);
    if (!(value instanceof AbstractObject) || !value.isOurs) return;
    if (kinds.includes('p')) this.take(awaited(heap, value.cell), kinds.replace('p', ''), reason);
    if (kinds.includes('l')) this.take(iterate(heap, value.cell), kinds, reason);
    if (/[aj]/.test(kinds) && !(kinds.includes('c') && value.mayBe('function'))) this.readAll(value, kinds, reason);
    if (kinds.includes('d')) this.readKnown(value, reason);
    if (!value.mayBe('function')) return;
    if (kinds.includes('c')) this.callBack(value.cell, kinds, this.platform.cell, reason);
    if (kinds.includes('k')) {
      const call = new Call(heap, undefined, heap.noContext, [], this.give('nso'));
      call.newTarget = heap.cell();
      value.construct(call, value);
      this.residents.take(heap.union(value.cell, call.result), reason);
      // Other scripts can find a custom element in the page.
      heap.environment.publish(call.result, reason);
    }
  }

  private callBack(callbacks: Values, kinds: Kinds, receivers: Values, reason: Reason): void {
    const { heap } = this;
    const call = new Call(
      heap,
      undefined,
      heap.noContext,
      [],
      this.give(kinds.includes('v') ? 'a' : kinds.includes('w') ? 'j' : 'nsob'),
    );
    const results = awaited(heap, callEach(callbacks, call, receivers));
    if (kinds.includes('r')) this.take(results, 'a', reason);
    forEachObject(callbacks, ({ node }) => node && (heap.factsOf(node).isVisible = true));
  }

  /** A record, or data that is copied or kept for later. */
  private readAll(object: AbstractObject, kinds: Kinds, reason: Reason): void {
    if (kinds.includes('a')) this.held.add(object);
    // Other scripts can listen for an event that carries it.
    if (kinds.includes('a') && !kinds.includes('c')) this.heap.environment.publish(object.cell, reason);
    const json = new Call(this.heap, undefined, this.heap.noContext, [this.heap.anyString.cell]);
    this.take(callMethod(object.cell, this.heap.name('toJSON'), json), 'j', reason);

    readFields(object, reason, (values) => this.take(values, 'j' + (kinds.includes('c') ? 'c' : ''), reason));
    heldBy(object, (values) => this.take(values, 'j', reason));
    if (!(object instanceof Container) && object.mayBe('object'))
      this.take(iterate(this.heap, object.cell), 'j', reason);
  }

  /** A dictionary. A plain object may also have members that are newer than the description. */
  private readKnown(object: AbstractObject, reason: Reason): void {
    const { dictionaries } = this.description;
    this.take(object.openTo(ANY_STRING, this.heap.nothing, reason), 'cdl', reason);
    object.exposure ??= 'extendable';
    if (object.node?.type === 'ObjectExpression') {
      readFields(object, reason, (values, { key }) => {
        if (key.kind !== 'name' || !dictionaries.has(key.name)) this.take(values, 'cdl', reason);
      });
    }
    object.forEachMember(({ key }) => {
      const member = key.kind === 'name' ? dictionaries.get(key.name) : undefined;
      if (member) this.readMember(object, key as ExactKey, member, reason);
    });
  }

  private readMember(object: AbstractObject, key: ExactKey, member: Member, reason: Reason): void {
    const slot = object.get(key);
    slot.keep(reason);
    const kinds =
      (member.value ?? '') +
      (member.parameters
        ? `c${member.parameters.join('').replace(/[^aj]/g, '').replaceAll('a', 'v').replaceAll('j', 'w')}`
        : '');
    this.take(
      kinds.includes('c') ? derive(this.heap, slot.values, dropFunctions) : slot.values,
      kinds.replace(/[crvw]/g, ''),
      reason,
    );
    if (kinds.includes('c')) this.callBack(slot.values, kinds, object.cell, reason);
  }

  private settle(object: AbstractObject, reason: Reason): void {
    if (!object.isOurs) return;
    object.exposure ??= 'extendable';
    if (object.mayBe('object')) this.platform.returning.add(object);
    object.forEachMember(({ key }) => {
      if (key.kind !== 'name') return;
      const isHook = HOOKS.has(key.name) || (key.name.startsWith('on') && this.description.platform.has(key.name));
      if (isHook) this.readMember(object, key, { value: 'l', parameters: [] }, reason);
    });
  }
}
