// The parts of the platform that read every key of what they are given: JSON, structured cloning and the console.
import type { Node } from '../../../link/tree.js';
import { valuesOf } from '../fields.js';
import { filters } from '../filters.js';
import type { Heap } from '../heap.js';
import { ANY_STRING, CONTENTS, MAP_KEYS } from '../keys.js';
import { AbstractObject, Data } from '../objects.js';
import type { Slot } from '../slot.js';
import { OutsideObject } from '../outside.js';
import { callEach, callMethod, elementsOf, forEachKey, forEachObject, read } from '../properties.js';
import type { Reason } from '../reasons.js';
import { Sink } from '../sink.js';
import { useAsText } from '../text.js';
import { Call, ListedKey, type Value, type Values } from '../values.js';
import { reasonOf, type Model, type Models } from './builtin.js';
import { registered } from './strings.js';

/** Node prints this many levels of objects. */
const PRINTED_LEVELS = 3;

/** An object with any keys, whose values are strings, numbers and more of the same. */
export function dataObject(heap: Heap, node: Node | undefined, reason: Reason, prototype = 'Array'): AbstractObject {
  const data = heap.allocate(node, reason, () => new Data(heap, node, heap.library.prototypeOf(prototype)));
  data.inheritFrom(heap.library.prototypeOf('Object'));
  data.put(ANY_STRING, heap.constant(data, heap.anyString, heap.number), reason);
  return data;
}

/** Keeps the enumerable names of an object, and hands on their values. */
export function readFields(object: AbstractObject, reason: Reason, next: (values: Values, slot: Slot) => void): void {
  object.forEachOwn('enumerable', (found) => {
    const slot = found.key.kind === 'vague' ? found : object.get(found.key);
    if (slot.key.kind === 'name') slot.keep(reason);
    next(slot.values, slot);
  });
}

/** What a collection, a promise or an error holds beside its fields. */
export function heldBy(object: AbstractObject, next: (values: Values) => void): void {
  object.forEachOwn('own', ({ key, values }) => {
    const isOfError = key.kind === 'name' && (key.name === 'cause' || key.name === 'errors');
    if (key === CONTENTS || key === MAP_KEYS || isOfError) next(values);
  });
}

/** Runs `listener` unless every chain of the object's prototypes is sure to have the member. */
function unlessSureToHave(object: AbstractObject, name: string, listener: () => void): void {
  const key = object.heap.name(name);
  const seen = new Set<AbstractObject | null>();
  const climb = (at: AbstractObject | null): void => {
    if (seen.has(at)) return;
    seen.add(at);
    if (!at || at instanceof OutsideObject) listener();
    else if (!at.slots.get(key)?.isMethod) at.prototypes.forEach(climb);
  };
  climb(object);
}

export class Observers {
  /** `JSON.stringify`. */
  readonly serialised = new Sink((value, reason) => this.serialise(value, reason));
  /** `structuredClone`, whose copy stays in the program, and so needs its fields but not their names. */
  readonly cloned = new Sink((value, reason) => this.clone(value, reason));
  /** By the number of levels that are left to print. */
  private readonly printed = new Map<number, Sink>();
  private readonly written = new Sink((value, reason) => this.write(value, reason));

  constructor(private readonly heap: Heap) {}

  print(values: Values, reason: Reason, levels = PRINTED_LEVELS): void {
    if (!this.printed.has(levels)) this.printed.set(levels, new Sink((value, why) => this.show(value, why, levels)));
    this.printed.get(levels)!.take(values, reason);
  }

  /** With a list of keys, `JSON.stringify` reads each from every object, and so finds inherited members and getters. */
  serialiseListed(values: Values, keys: Values, reason: Reason): void {
    const { heap } = this;
    const all = heap.cell();
    for (const each of [values, valuesOf(heap, all)]) each.flowsTo(all);
    forEachObject(all, (object) => object.isOurs && this.callToJson(object).flowsTo(all));
    forEachKey(heap, keys, reason, (key, speller) => {
      const found = read(heap, all, key, speller);
      found.flowsTo(all);
      this.serialised.take(found, reason);
    });
  }

  /** The methods by which an object chooses how it is serialised and printed. */
  runHooks(object: AbstractObject, reason: Reason): void {
    this.written.take(this.callToJson(object), reason);
    this.print(this.callInspect(object), reason);
  }

  callToJson({ cell }: AbstractObject): Values {
    const { heap } = this;
    return callMethod(cell, heap.name('toJSON'), new Call(heap, undefined, heap.noContext, [heap.anyString.cell]));
  }

  private callInspect({ cell }: AbstractObject): Values {
    const { heap } = this;
    const call = new Call(heap, undefined, heap.noContext, [heap.number.cell], heap.library.unknown.cell);
    return callMethod(cell, heap.symbol(registered('nodejs.util.inspect.custom')).key, call);
  }

  private serialise(value: Value, reason: Reason): void {
    if (!(value instanceof AbstractObject) || !value.isOurs) return this.written.admit(value, reason);
    this.written.take(this.callToJson(value), reason);
    unlessSureToHave(value, 'toJSON', () => this.written.admit(value, reason));
  }

  private write(value: Value, reason: Reason): void {
    if (value instanceof ListedKey) value.spelling.keep(reason);
    if (value instanceof OutsideObject) this.serialised.take(value.deposits, reason);
    if (value instanceof AbstractObject && value.isOurs && value.mayBe('object'))
      readFields(value, reason, (values, { key }) => key.kind !== 'symbol' && this.serialised.take(values, reason));
  }

  private clone(value: Value, reason: Reason): void {
    if (value instanceof OutsideObject) this.cloned.take(value.deposits, reason);
    if (!(value instanceof AbstractObject) || !value.isOurs || !value.mayBe('object')) return;
    value.forEachOwn('enumerable', (found) => {
      found.isPinned = true;
      this.cloned.take((found.key.kind === 'vague' ? found : value.get(found.key)).values, reason);
    });
    heldBy(value, (values) => this.cloned.take(values, reason));
    // The original stands for its copy, which is written as JSON without the method.
    value.forEachMember(({ key }) => key === this.heap.name('toJSON') && this.written.admit(value, reason));
  }

  private show(value: Value, reason: Reason, levels: number): void {
    const { heap } = this;
    if (value instanceof ListedKey) value.spelling.keep(reason);
    if (value instanceof OutsideObject && levels) this.print(value.deposits, reason, levels - 1);
    if (!(value instanceof AbstractObject) || !value.isOurs) return;
    read(heap, value.mayBe('object') ? value.get(heap.name('constructor')).values : value.cell, heap.name('name'));
    this.print(this.callInspect(value), reason, levels);
    if (!levels) return;
    readFields(value, reason, (values) => this.print(values, reason, levels - 1));
    heldBy(value, (values) => this.print(values, reason, levels - 1));
  }
}

export function jsonModels(observers: Observers): Models {
  return {
    stringify(call) {
      const { heap } = call;
      const reason = reasonOf(call, 'its object is written as JSON here');
      observers.serialised.take(call.arg(0), reason);
      const lists = filters.isArray(heap, call.arg(1), true);
      useAsText(heap, lists, reason);
      lists.whenFilled(() => observers.serialiseListed(call.arg(0), elementsOf(heap, lists), reason));
      forEachObject(call.arg(1), (replacer) => {
        if (!replacer.mayBe('function')) return;
        const all = heap.cell();
        const replaced = callEach(replacer.cell, call.further([heap.anyString.cell, all]), all);
        for (const values of [call.arg(0), replaced, valuesOf(heap, all)]) values.flowsTo(all);
        forEachObject(all, (object) => object.isOurs && observers.callToJson(object).flowsTo(all));
        observers.serialised.take(replaced, reason);
      });
      return heap.anyString.cell;
    },
    parse(call) {
      const { heap } = call;
      const reason = reasonOf(call, 'it is used on data that is parsed here');
      const data = dataObject(heap, call.node, reason);
      const all = data.slot(ANY_STRING).values;
      useAsText(heap, call.arg(0), reason);
      callEach(call.arg(1), call.further([heap.anyString.cell, all, data.cell]), data.cell).flowsTo(all);
      return all;
    },
  };
}

/** `%o` and `%j` print further down, and `dir` and `table` may be told to. */
function printsDeep({ node }: Call): boolean {
  const [format] = node?.type === 'CallExpression' ? node.arguments : [];
  return format?.type === 'Literal' && /%[oj]/.test(String(format.value));
}

export function consoleModel(observers: Observers, method: string): Model {
  return (call) => {
    const reason = reasonOf(call, 'its object is printed here');
    const isDeep = method === 'dir' || method === 'table' || printsDeep(call);
    for (const values of call.from(0)) {
      observers.print(values, reason, isDeep ? Infinity : undefined);
      if (printsDeep(call)) observers.serialised.take(values, reason);
    }
  };
}
