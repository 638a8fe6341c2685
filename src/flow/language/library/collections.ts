// Maps, sets and iterators.
import { derive } from '../derived.js';
import { CONTENTS, INDEXES, MAP_KEYS, RETURNED, SENT } from '../keys.js';
import { Container } from '../objects.js';
import { read, write } from '../properties.js';
import { awaited, iterate, pairOf, promiseOf, throwValues } from '../protocols.js';
import type { Value, Values } from '../values.js';
import { alike, numeric, type ClassModel, type Model, type ModelledCall } from './model.js';

const contents: Model = ({ heap, self }) => read(heap, self, CONTENTS);
const mapKeys: Model = ({ heap, self }) => read(heap, self, MAP_KEYS);

/** What maps and sets have in common. The keys of a set are its contents. */
function collectionMembers(keys: Model): Record<string, Model> {
  return {
    ...alike('has delete', (call) => call.compare(keys(call), call.arg(0))),
    clear: (call) => call.heap.nothing,
    forEach: (call) => (
      call.callBack(call.arg(0), [contents(call), keys(call), call.self], call.arg(1)),
      call.heap.nothing
    ),
    keys: (call) => call.container('Iterator', keys(call)),
    values: (call) => call.container('Iterator', contents(call)),
    entries: (call) => call.container('Iterator', pairOf(call.heap, call.node, keys(call), contents(call)).cell),
  };
}

function setEntry(call: ModelledCall, maps: Values, key: Values, values: Values): Values {
  call.compare(read(call.heap, maps, MAP_KEYS), key);
  write(call.heap, maps, MAP_KEYS, key);
  write(call.heap, maps, CONTENTS, values);
  return maps;
}

function addItem(call: ModelledCall, sets: Values, items: Values): Values {
  call.compare(read(call.heap, sets, CONTENTS), items);
  write(call.heap, sets, CONTENTS, items);
  return sets;
}

const OF_MAPS = collectionMembers(mapKeys);
const OF_SETS = collectionMembers(contents);

export function mapClass(kind: 'Map' | 'WeakMap'): ClassModel {
  return {
    construct(call) {
      const { heap } = call;
      const pairs = iterate(heap, call.arg(0));
      const [keys, values] = [read(heap, pairs, INDEXES[0]!), read(heap, pairs, INDEXES[1]!)];
      return setEntry(call, call.container(kind, heap.nothing), keys, values);
    },
    numbers: /^size$/,
    members: {
      ...OF_MAPS,
      get: (call) => (OF_MAPS.has!(call), contents(call)),
      set: (call) => setEntry(call, call.self, call.arg(0), call.arg(1)),
      '@iterator': OF_MAPS.entries!,
    },
  };
}

export function setClass(kind: 'Set' | 'WeakSet'): ClassModel {
  return {
    construct: (call) => addItem(call, call.container(kind, call.heap.nothing), iterate(call.heap, call.arg(0))),
    numbers: /^size$/,
    members: {
      ...OF_SETS,
      add: (call) => addItem(call, call.self, call.arg(0)),
      '@iterator': OF_SETS.values!,
    },
  };
}

export const WEAK_REF: ClassModel = {
  construct: (call) => call.container('WeakRef', call.arg(0)),
  members: { deref: contents },
};

/** It holds the values that its callback is given, and none of the objects that it watches. */
export const REGISTRY: ClassModel = {
  construct(call) {
    const registry = call.container('FinalizationRegistry', call.heap.nothing);
    call.callBack(call.arg(0), [read(call.heap, registry, CONTENTS)]);
    return registry;
  },
  members: {
    register: (call) => (call.numbersFrom(0), write(call.heap, call.self, CONTENTS, call.arg(1)), call.heap.nothing),
    unregister: numeric,
  },
};

function keepAsync(value: Value, to: Values): void {
  if (!(value instanceof Container) || value.isAsync) to.add(value);
}

const step: Model = (call) => {
  const { heap, node, self } = call;
  const returned = read(heap, self, RETURNED);
  const value = heap.cell();
  const results = heap.cell();
  for (const values of [contents(call), returned]) values.flowsTo(value);
  const result = call.record({ value, done: call.number });
  result.flowsTo(results);
  derive(heap, self, keepAsync).whenFilled(() => {
    awaited(heap, returned).flowsTo(value);
    results.add(promiseOf(heap, node, result));
  });
  return results;
};

export const ITERATOR: ClassModel = {
  members: {
    next: (call) => (write(call.heap, call.self, SENT, call.arg(0)), step(call)),
    return: (call) => (write(call.heap, call.self, RETURNED, call.arg(0)), step(call)),
    throw: (call) => (throwValues(call.heap, call.arg(0), call.node), step(call)),
    ...alike('@iterator @asyncIterator', (call) => call.self),
  },
};
