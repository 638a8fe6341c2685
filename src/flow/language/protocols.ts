// Iterating and awaiting.
import type { Node } from '../../link/tree.js';
import { derive } from './derived.js';
import type { Heap } from './heap.js';
import { ANY_NUMBER, CONTENTS, INDEXES, MAP_KEYS, type Key } from './keys.js';
import { AbstractObject, Container } from './objects.js';
import { OutsideObject } from './outside.js';
import { byLanguage, callMethod, pieceOf, read } from './properties.js';
import { Call, Primitive, type TypeTag, type Value, type Values } from './values.js';

export function containerOf(heap: Heap, node: Node | undefined, kind: Container['kind'], contents: Values): Container {
  const container = heap.allocate(node, kind, () => new Container(heap, node, kind));
  container.put(kind === 'Array' ? ANY_NUMBER : CONTENTS, contents);
  return container;
}

/** A plain object that a built-in makes. `role` tells apart those that one call makes. */
export function plainObjectAt(heap: Heap, node: Node | undefined, role: unknown, hasPrototype = true): AbstractObject {
  return heap.allocate(
    node,
    role,
    () => new AbstractObject(heap, node, hasPrototype ? heap.library.prototypeOf('Object') : null),
  );
}

export function pairOf(heap: Heap, node: Node | undefined, first: Values, second: Values): Container {
  const pair = heap.allocate(node, 'pair', () => new Container(heap, node, 'Array'));
  pair.put(INDEXES[0]!, first);
  pair.put(INDEXES[1]!, second);
  return pair;
}

function callWith(heap: Heap, receivers: Values, key: Key, ...args: Values[]): Values {
  return callMethod(receivers, key, new Call(heap, undefined, heap.noContext, args));
}

/** What an iterator yields when it is run to its end, or closed early. */
export function drain(heap: Heap, iterators: Values, sent: Values = heap.nothing): Values {
  const steps = heap.union(...['next', 'return'].map((name) => callWith(heap, iterators, heap.name(name), sent)));
  read(heap, awaited(heap, steps), heap.name('done'));
  return read(heap, awaited(heap, steps), heap.name('value'));
}

function drainOne({ heap, cell }: Value, results: Values): void {
  drain(heap, cell).flowsTo(results);
}

/** What the iterators of a set yield. Each is run once, however many sets it is in. */
export function yieldedBy(iterator: Value, results: Values): void {
  const isBuiltIn = iterator instanceof Container && iterator.kind === 'Iterator';
  (isBuiltIn ? iterator.get(CONTENTS).values : derive(iterator.heap, iterator.cell, drainOne)).flowsTo(results);
}

export function followIterable({ heap, cell }: Value, results: Values): void {
  derive(heap, iteratorsOf(heap, cell), yieldedBy).flowsTo(results);
}

function iterateOne(value: Value, results: Values): void {
  const { heap } = value;
  if (value instanceof Primitive) {
    if (value.tag === 'string')
      results.add(pieceOf(value, heap.reason('data', 'a key that was listed is used as text')));
  } else if (value instanceof OutsideObject) value.unwrap('iterate').flowsTo(results);
  else if (!(value instanceof Container)) derive(heap, value.cell, followIterable).flowsTo(results);
  else if (value.kind === 'Array') value.gather(ANY_NUMBER, byLanguage(heap)).flowsTo(results);
  else if (value.kind === 'Map') derive(heap, value.cell, entryOf).flowsTo(results);
  else if (value.kind !== 'Promise') value.get(CONTENTS).values.flowsTo(results);
}

function entryOf(value: Value, results: Values): void {
  const map = value as Container;
  results.add(pairOf(map.heap, map.node, map.get(MAP_KEYS).values, map.get(CONTENTS).values));
}

export function iteratorsOf(heap: Heap, iterables: Values): Values {
  return heap.union(...['iterator', 'asyncIterator'].map((name) => callWith(heap, iterables, heap.symbol(name).key)));
}

export function iterate(heap: Heap, iterables: Values): Values {
  return derive(heap, iterables, iterateOne);
}

/** A function that the language hands out, such as `resolve`. It only takes values. */
export class Receptor extends AbstractObject {
  constructor(
    heap: Heap,
    private readonly take: (values: Values) => void,
  ) {
    super(heap, undefined, heap.library.prototypeOf('Function'));
  }

  override mayBe(tag: TypeTag): boolean {
    return tag === 'function';
  }

  override call(call: Call): void {
    this.take(call.arg(0));
  }
}

/** The arguments of `then` or of a promise's executor. */
export function settlers(heap: Heap, results: Values): Values[] {
  return [
    new Receptor(heap, (values) => awaited(heap, values).flowsTo(results)).cell,
    new Receptor(heap, (values) => values.flowsTo(heap.thrown)).cell,
  ];
}

export function followThenable(value: Value, results: Values): void {
  const { heap } = value;
  const thens = read(heap, value.cell, heap.name('then'));
  thens.whenFilled(() => callWith(heap, value.cell, heap.name('then'), ...settlers(heap, results)));
}

function awaitOne(value: Value, results: Values): void {
  if (value instanceof OutsideObject) return value.unwrap('await').flowsTo(results);
  if (value instanceof Container && value.kind === 'Promise') return value.get(CONTENTS).values.flowsTo(results);
  results.add(value);
  if (!(value instanceof Primitive) && !(value instanceof Container))
    derive(value.heap, value.cell, followThenable).flowsTo(results);
}

export function awaited(heap: Heap, values: Values): Values {
  return derive(heap, values, awaitOne);
}

export function promiseOf(heap: Heap, node: Node | undefined, values: Values): Container {
  return containerOf(heap, node, 'Promise', awaited(heap, values));
}
