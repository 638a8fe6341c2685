// JSON and the console, which read every key of what they are given, and run none of its methods but a hook.
import type { Heap } from '../heap.js';
import { ANY_STRING } from '../keys.js';
import { AbstractObject, RecordOrArray } from '../objects.js';
import { callMethod, prototypesOf, read } from '../properties.js';
import type { Reason } from '../reasons.js';
import { Sink } from '../sink.js';
import type { Slot } from '../slot.js';
import { Call, ListedKey, type Value, type Values } from '../values.js';
import { alike, type ClassModel, type Model } from './model.js';

/** Keeps the names of what a value shows, and sends their values on to a sink. */
function showFields(value: Value, reason: Reason, next: Sink, isShown: (slot: Slot) => boolean): void {
  if (value instanceof ListedKey) value.spelling.keep(reason);
  if (!(value instanceof AbstractObject) || !value.isOurs) return;
  const show = (found: Slot): void => {
    const slot = found.key.kind === 'vague' ? found : value.get(found.key);
    if (slot.key.kind === 'name') slot.keep(reason);
    if (isShown(found)) next.take(slot.values, reason);
  };
  value.forEachOwn('enumerable', show);
  value.forEachOwn('own', (slot) => slot.key.kind === 'internal' && show(slot));
}

/** Runs `listener` unless every chain of the object's prototypes is sure to have the method. */
function unlessSureToHave(object: AbstractObject, name: string, listener: () => void): void {
  const { tokens, vocabulary } = object.heap;
  if (vocabulary.replaced.has(name)) return listener();
  const seen = new Set<AbstractObject | null>();
  const climb = (at: AbstractObject | null): void => {
    if (seen.has(at)) return;
    seen.add(at);
    if (!at || at.isUnknown) listener();
    else if (!at.slots.get(tokens.name(name))?.isMethod) at.prototypes.forEach(climb);
  };
  climb(object);
}

export class Serialisers {
  readonly serialised: Sink = new Sink((value, reason) => this.serialise(value, reason));
  readonly printed: Sink = new Sink((value, reason) => this.print(value, reason));
  /** Takes what is written as JSON once `toJSON` has had its turn. */
  private readonly written: Sink = new Sink((value, reason) => {
    const isShown = ({ key }: Slot): boolean => key.kind !== 'symbol' && key.kind !== 'internal';
    if (!value.mayBe('function')) showFields(value, reason, this.serialised, isShown);
  });

  constructor(private readonly heap: Heap) {}

  private serialise(value: Value, reason: Reason): void {
    const { heap } = this;
    if (!(value instanceof AbstractObject) || !value.isOurs) return this.written.admit(value, reason);
    const call = new Call(heap, undefined, heap.noContext, [heap.tokens.anyString.cell]);
    this.written.take(callMethod(value.cell, heap.tokens.name('toJSON'), call), reason);
    unlessSureToHave(value, 'toJSON', () => this.written.admit(value, reason));
  }

  private print(value: Value, reason: Reason): void {
    const { heap } = this;
    const { tokens } = heap;
    showFields(value, reason, this.printed, () => true);
    if (!(value instanceof AbstractObject) || !value.isOurs) return;
    // An object is shown with the name of its class, and a class with that of its base.
    const named = value.mayBe('object')
      ? value.get(tokens.name('constructor')).values
      : heap.union(value.cell, prototypesOf(heap, value.cell));
    read(heap, named, tokens.name('name'));
    const hooks = value.get(tokens.registered('nodejs.util.inspect.custom').key).values;
    hooks.forEach((hook) => hook.mayBe('function') && heap.escapes.reached.admit(value, reason));
  }
}

/** A string, a number, or a record or an array with any keys that holds more of the same. */
export function plainData({ heap, node }: Pick<Call, 'heap' | 'node'>, why: string): Values {
  const data = heap.allocator.allocate(node, 'data', () => new RecordOrArray(heap, node));
  const values = heap.constant(data, heap.tokens.anyString, heap.tokens.number);
  data.put(ANY_STRING, values, heap.reason('boundary', why, node));
  return values;
}

export const JSON_MODEL: ClassModel = {
  statics: {
    // With a replacer or a list of keys, it is unknown code.
    stringify(call) {
      call.heap.library.serialisers.serialised.take(call.arg(0), call.reason('its object is written as JSON here'));
      call.asText(call.arg(2));
      return call.anyString;
    },
    parse: (call) => (call.asText(call.arg(0)), plainData(call, 'it is used on data that is parsed here')),
  },
};

const print: Model = (call) => {
  const { heap } = call;
  // These formats also show hidden members, and call `toJSON`.
  if (heap.vocabulary.hasText(/%[oj]/)) call.leaveToUnknown();
  for (const values of call.from(0))
    heap.library.serialisers.printed.take(values, call.reason('its object is printed here'));
  return heap.nothing;
};

export const CONSOLE: ClassModel = {
  statics: alike('log info warn error debug trace assert group groupCollapsed table', print),
};
