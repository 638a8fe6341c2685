// Iterating, awaiting and throwing.
import type { Node } from '../../syntax/tree.js';
import { derive } from './derived.js';
import { Callable } from './functions.js';
import type { Heap } from './heap.js';
import { ANY_NUMBER, CONTENTS, INDEXES, MAP_KEYS, type Key } from './keys.js';
import { AbstractObject, Container } from './objects.js';
import { byLanguage, callMethod, pieceOf, read } from './properties.js';
import { Call, Primitive, type Value, type Values } from './values.js';

export function containerOf(heap: Heap, node: Node | undefined, kind: string, contents: Values): Container {
  const container = heap.allocator.allocate(node, kind, () => new Container(heap, node, kind));
  container.put(kind === 'Array' ? ANY_NUMBER : CONTENTS, contents);
  return container;
}

/** A plain object that a built-in makes. `role` tells apart those that one call makes. */
export function plainObjectAt(heap: Heap, node: Node | undefined, role: unknown, hasPrototype = true): AbstractObject {
  return heap.allocator.allocate(
    node,
    role,
    () => new AbstractObject(heap, node, hasPrototype ? heap.library.prototypeOf('Object') : null),
  );
}

export function pairOf(heap: Heap, node: Node | undefined, first: Values, second: Values): Container {
  const pair = heap.allocator.allocate(node, 'pair', () => new Container(heap, node, 'Array'));
  pair.put(INDEXES[0]!, first);
  pair.put(INDEXES[1]!, second);
  return pair;
}

function callWith(heap: Heap, receivers: Values, key: Key, ...args: Values[]): Values {
  return callMethod(receivers, key, new Call(heap, undefined, heap.noContext, args));
}

/** What an iterator yields when it is run to its end or closed early. `yield*` also passes on what it is `sent`. */
export function drain(heap: Heap, iterators: Values, sent?: Values): Values {
  const step = (name: string, ...args: Values[]): Values => callWith(heap, iterators, heap.tokens.name(name), ...args);
  const steps = sent
    ? heap.union(step('next', sent), step('return', sent), step('throw', heap.unknown.cell))
    : heap.union(step('next'), step('return'));
  read(heap, awaited(heap, steps), heap.tokens.name('done'));
  return read(heap, awaited(heap, steps), heap.tokens.name('value'));
}

function drainOne({ heap, cell }: Value, results: Values): void {
  drain(heap, cell).flowsTo(results);
}

/** What the iterators of a set yield. Each is run once, however many sets it is in. */
function yieldedBy(iterator: Value, results: Values): void {
  const isBuiltIn = iterator instanceof Container && iterator.kind === 'Iterator';
  (isBuiltIn ? iterator.get(CONTENTS).values : derive(iterator.heap, iterator.cell, drainOne)).flowsTo(results);
}

function followIterable({ heap, cell }: Value, results: Values): void {
  derive(heap, iteratorsOf(heap, cell), yieldedBy).flowsTo(results);
}

function iterateOne(value: Value, results: Values): void {
  const { heap } = value;
  if (value instanceof Primitive) {
    if (value.tag === 'string')
      results.add(pieceOf(value, heap.reason('data', 'a key that was listed is used as text')));
  } else if (value.isUnknown) results.add(heap.unknown);
  else if (!(value instanceof Container)) derive(heap, value.cell, followIterable).flowsTo(results);
  else if (value.kind === 'Array') value.readVague(ANY_NUMBER, byLanguage(heap)).flowsTo(results);
  else if (value.kind === 'Map') derive(heap, value.cell, entryOf).flowsTo(results);
  else if (value.kind === 'Set' || value.kind === 'Iterator') value.get(CONTENTS).values.flowsTo(results);
  else derive(heap, value.cell, followIterable).flowsTo(results);
}

function entryOf(value: Value, results: Values): void {
  const map = value as Container;
  results.add(pairOf(map.heap, map.node, map.get(MAP_KEYS).values, map.get(CONTENTS).values));
}

export function iteratorsOf(heap: Heap, iterables: Values): Values {
  return heap.union(
    ...['iterator', 'asyncIterator'].map((name) => callWith(heap, iterables, heap.tokens.symbol(name).key)),
  );
}

export function iterate(heap: Heap, iterables: Values): Values {
  return derive(heap, iterables, iterateOne);
}

/** Unknown code may catch or print whatever is thrown, so what the program catches is unknown too. */
export function throwValues(heap: Heap, values: Values, node?: Node): void {
  heap.escapes.reached.take(values, heap.reason('boundary', 'its object is thrown, and other code may catch it', node));
}

/** A function that the language hands out, such as `resolve`. It only takes values. */
class ResolvingFunction extends Callable {
  constructor(
    heap: Heap,
    private readonly take: (values: Values) => void,
  ) {
    super(heap, undefined);
  }

  override call(call: Call): void {
    this.take(call.arg(0));
  }
}

/** The arguments of `then` or of a promise's executor. */
export function resolvingFunctions(heap: Heap, results: Values): [Values, Values] {
  return [
    new ResolvingFunction(heap, (values) => awaited(heap, values).flowsTo(results)).cell,
    new ResolvingFunction(heap, (values) => throwValues(heap, values)).cell,
  ];
}

function followThenable(value: Value, results: Values): void {
  const { heap } = value;
  const thens = read(heap, value.cell, heap.tokens.name('then'));
  thens.whenFilled(() => callWith(heap, value.cell, heap.tokens.name('then'), ...resolvingFunctions(heap, results)));
}

function awaitOne(value: Value, results: Values): void {
  if (value instanceof Container && value.kind === 'Promise') return value.get(CONTENTS).values.flowsTo(results);
  results.add(value);
  if (!(value instanceof Primitive) && !value.isUnknown)
    derive(value.heap, value.cell, followThenable).flowsTo(results);
}

export function awaited(heap: Heap, values: Values): Values {
  return derive(heap, values, awaitOne);
}

export function promiseOf(heap: Heap, node: Node | undefined, values: Values): Container {
  return containerOf(heap, node, 'Promise', awaited(heap, values));
}
