// Arrays, collections, promises and iterators that cross the boundary with a declared type for their contents.
import ts from '#typescript';
import { ANY_NUMBER, CONTENTS, INDEXES, MAP_KEYS, RETURNED, SENT, type Key } from '../language/keys.js';
import { Container } from '../language/objects.js';
import { read, write } from '../language/properties.js';
import { derive } from '../language/derived.js';
import { awaited, drain, iterate } from '../language/protocols.js';
import type { Reason } from '../language/reasons.js';
import type { Value, Values } from '../language/values.js';
import type { Crossings } from './crossings.js';
import type { Shape } from './shapes.js';

const keepContainers = (value: Value, to: Values): void => void (value instanceof Container && to.add(value));

/** The key and the type of each part of an array, a tuple or a collection. */
function partsOf({ container, contents, type }: Shape): [Key, ts.Type][] {
  if (container === 'Map')
    return [
      [MAP_KEYS, contents[0]!],
      [CONTENTS, contents[1]!],
    ];
  if (container !== 'Tuple') return [[container === 'Array' ? ANY_NUMBER : CONTENTS, contents[0]!]];
  const isFixed = !((type as ts.TupleTypeReference).target.combinedFlags & ts.ElementFlags.Variable);
  return contents.map((each, at) => [(isFixed ? INDEXES[at] : undefined) ?? ANY_NUMBER, each]);
}

/** What an iterator returns and is sent is `any` unless the type says more, and then stands for no value at all. */
function furtherOfIterator({ project }: Crossings, { type }: Shape): (ts.Type | undefined)[] {
  const further = project.checker.getTypeArguments(type as ts.TypeReference).slice(1, 3);
  return further.map((each) => (each.flags & ts.TypeFlags.Any ? undefined : each));
}

export function leaveContents(crossings: Crossings, shape: Shape, values: Values, reason: Reason): void {
  const { heap } = crossings;
  const [first] = shape.contents as [ts.Type];
  if (shape.container === 'Promise') return crossings.leave(first, awaited(heap, values), reason);
  if (shape.container === 'Iterable') return crossings.leave(first, iterate(heap, values), reason);
  const containers = derive(heap, values, keepContainers);
  if (shape.container === 'Iterator') {
    const [returned, sent] = furtherOfIterator(crossings, shape);
    const others = derive(heap, values, dropContainers);
    const yielded = heap.union(
      read(heap, containers, CONTENTS),
      drain(heap, others, sent && crossings.arrive(sent)),
      iterate(heap, others),
    );
    crossings.leave(first, yielded, reason);
    if (returned) crossings.leave(returned, heap.union(read(heap, containers, RETURNED), drain(heap, others)), reason);
    if (sent) write(heap, containers, SENT, crossings.arrive(sent));
    return;
  }
  const isReadonly =
    /^Readonly|Like$/.test(shape.type.symbol?.name ?? '') ||
    (shape.container === 'Tuple' && (shape.type as ts.TupleTypeReference).target.readonly);
  for (const [key, type] of partsOf(shape)) {
    crossings.leave(type, read(heap, values, key), reason);
    if (!isReadonly) write(heap, containers, key, crossings.arrive(type));
  }
}

const dropContainers = (value: Value, to: Values): void => void (value instanceof Container || to.add(value));

/** Any name beyond the language's that the program uses on it is one that other code may have put there. */
function theirs(crossings: Crossings, kind: Container['kind']): Container {
  const { heap, party } = crossings;
  const container = new Container(heap, undefined, kind);
  const reason = heap.reason('boundary', `it is used on a container that a ${party.kind} made`);
  container.isAsync = kind === 'Iterator';
  container.forEachLookUp((slot) => {
    if (slot.key.kind !== 'name') return;
    slot.keep(reason);
    if (heap.library.hasName(slot.key.name)) return;
    party.untyped.flowsTo(slot.values);
    party.takeUntyped(slot.values, reason);
  });
  return container;
}

/** Adds the containers that other code can pass for the type. What the program puts in one leaves. */
export function arriveContents(crossings: Crossings, shape: Shape, arrivals: Values, reason: Reason): void {
  const { heap, party } = crossings;
  const { container } = shape;
  const add = (kind: Container['kind'], parts: [Key, Values][]): Container => {
    const made = theirs(crossings, kind);
    for (const [key, values] of parts) made.put(key, values);
    arrivals.add(made);
    return made;
  };
  if (container !== 'Iterable' && container !== 'Iterator') {
    const made = add(
      container === 'Tuple' ? 'Array' : container!,
      partsOf(shape).map(([key, type]) => [key, crossings.arrive(type)]),
    );
    for (const [key, type] of container === 'Promise' ? [] : partsOf(shape))
      crossings.leave(type, read(heap, made.cell, key), reason);
    if (container === 'Promise') party.untyped.flowsTo(heap.caught);
    return;
  }
  const items = crossings.arrive(shape.contents[0]!);
  const [returned, sent] = furtherOfIterator(crossings, shape);
  const iterator = add('Iterator', [
    [CONTENTS, items],
    [RETURNED, returned ? crossings.arrive(returned) : heap.nothing],
  ]);
  if (sent) crossings.leave(sent, iterator.get(SENT).values, reason);
  if (container === 'Iterator') return;
  add('Array', [[ANY_NUMBER, items]]);
  add('Set', [[CONTENTS, items]]);
  const pairs = derive(heap, items, keepContainers);
  add('Map', [
    [MAP_KEYS, read(heap, pairs, INDEXES[0]!)],
    [CONTENTS, read(heap, pairs, INDEXES[1]!)],
  ]);
  if (!shape.type.symbol.name.startsWith('Async')) arrivals.add(party.string);
}
