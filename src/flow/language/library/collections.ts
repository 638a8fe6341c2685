// Maps, sets, weak references and iterators.
import { CONTENTS, INDEXES, MAP_KEYS, RETURNED, SENT } from '../keys.js';
import { AbstractObject, Container } from '../objects.js';
import { byLanguage, callMethod, read, write } from '../properties.js';
import { derive } from '../derived.js';
import { containerOf, drain, iterate, pairOf, promiseOf, yieldedBy } from '../protocols.js';
import { compare } from '../text.js';
import type { Call, Value, Values } from '../values.js';
import { arrayOf, callBack, fold, iteratorOf, sameKind } from './arrays.js';
import { reasonOf, type Behaviour, type Model, type Models } from './builtin.js';

const contents = ({ heap }: Call, self: Values): Values => read(heap, self, CONTENTS);
const keys = ({ heap }: Call, self: Values): Values => read(heap, self, MAP_KEYS);
const number = ({ heap }: Call): Values => heap.number.cell;

function lookFor(call: Call, among: Values, wanted = call.arg(0)): void {
  compare(call.heap, among, wanted, () => reasonOf(call, 'a key that was listed is compared here', 'data'));
}

function setEntry(call: Call, maps: Values, key: Values, values: Values): void {
  lookFor(call, keys(call, maps), key);
  write(call.heap, maps, MAP_KEYS, key);
  write(call.heap, maps, CONTENTS, values);
}

function addItem(call: Call, sets: Values, items: Values): void {
  lookFor(call, contents(call, sets), items);
  write(call.heap, sets, CONTENTS, items);
}

const hasKey: Model = (call, self) => (lookFor(call, keys(call, self)), number(call));
const entries: Model = (call, self) =>
  iteratorOf(call, pairOf(call.heap, call.node, keys(call, self), contents(call, self)).cell);
const values: Model = (call, self) => iteratorOf(call, contents(call, self));

export const MAP_MEMBERS: Models = {
  get: (call, self) => (lookFor(call, keys(call, self)), contents(call, self)),
  set: (call, self) => (setEntry(call, self, call.arg(0), call.arg(1)), self),
  getOrInsert: (call, self) => (setEntry(call, self, call.arg(0), call.arg(1)), contents(call, self)),
  getOrInsertComputed: (call, self) => {
    setEntry(call, self, call.arg(0), callBack(call, [call.arg(0)], undefined, call.arg(1)));
    return contents(call, self);
  },
  has: hasKey,
  delete: hasKey,
  forEach: (call, self) => void callBack(call, [contents(call, self), keys(call, self), self], call.arg(1)),
  keys: (call, self) => iteratorOf(call, keys(call, self)),
  values,
  entries,
  '@iterator': entries,
};

/** The constructor adds the items through a method, which a subclass may have replaced. */
export function mapBehaviour(makes?: 'Map'): Behaviour {
  return {
    makes,
    initialise(call, instance) {
      const { heap } = call;
      const pairs = iterate(heap, call.arg(0));
      const [key, value] = [read(heap, pairs, INDEXES[0]!), read(heap, pairs, INDEXES[1]!)];
      if (call.from(0).length) callMethod(instance.cell, heap.name('set'), call.further([key, value]));
    },
  };
}

export function setBehaviour(makes?: 'Set'): Behaviour {
  return {
    makes,
    initialise(call, instance) {
      const { heap } = call;
      if (call.from(0).length) callMethod(instance.cell, heap.name('add'), call.further([iterate(heap, call.arg(0))]));
    },
  };
}

export const MAP_STATICS: Models = {
  groupBy(call) {
    const items = iterate(call.heap, call.arg(0));
    const map = new Container(call.heap, call.node, 'Map');
    setEntry(call, map.cell, callBack(call, [items, number(call)], undefined, call.arg(1)), arrayOf(call, items));
    return map.cell;
  },
};

const hasItem: Model = (call, self) => (lookFor(call, contents(call, self)), number(call));

/** The other operand is anything with `size`, `has` and `keys`. */
const combine: Model = (call, self) => {
  const { heap } = call;
  read(heap, call.arg(0), heap.name('size'));
  callMethod(call.arg(0), heap.name('has'), call.further([contents(call, self)]));
  const others = drain(heap, callMethod(call.arg(0), heap.name('keys'), call.further([])));
  lookFor(call, contents(call, self), others);
  return heap.union(sameKind(call, self, 'Set', heap.union(contents(call, self), others)), number(call));
};

const COMBINATIONS = [
  'union',
  'intersection',
  'difference',
  'symmetricDifference',
  'isSubsetOf',
  'isSupersetOf',
  'isDisjointFrom',
];

export const SET_MEMBERS: Models = {
  add: (call, self) => (addItem(call, self, call.arg(0)), self),
  has: hasItem,
  delete: hasItem,
  forEach: (call, self) => void callBack(call, [contents(call, self), contents(call, self), self], call.arg(1)),
  entries: (call, self) =>
    iteratorOf(call, pairOf(call.heap, call.node, contents(call, self), contents(call, self)).cell),
  keys: values,
  values,
  '@iterator': values,
  ...Object.fromEntries(COMBINATIONS.map((name) => [name, combine])),
};

export const WEAK_REF: Behaviour = { initialise: (call, instance) => void instance.put(CONTENTS, call.arg(0)) };
export const WEAK_REF_MEMBERS: Models = { deref: contents };

export const REGISTRY: Behaviour = {
  initialise: (call, instance) => void callBack(call, [instance.get(CONTENTS).values]),
};
export const REGISTRY_MEMBERS: Models = {
  register: (call, self) => write(call.heap, self, CONTENTS, call.arg(1)),
  unregister: number,
};

function keepAsync(value: Value, to: Values): void {
  if (!(value instanceof Container) || value.isAsync) to.add(value);
}

function step(call: Call, self: Values): Values {
  const { heap, node } = call;
  const result = heap.allocate(node, 'step', () => new AbstractObject(heap, node, heap.library.prototypeOf('Object')));
  result.define(
    heap.name('value'),
    heap.union(contents(call, self), read(heap, self, RETURNED)),
    'enumerable',
    byLanguage(heap),
  );
  result.define(heap.name('done'), number(call), 'enumerable', byLanguage(heap));
  derive(heap, self, keepAsync).whenFilled(() => call.result.add(promiseOf(heap, node, result.cell)));
  return result.cell;
}

/** The helpers work on any object with `next`. */
const items = ({ heap }: Call, self: Values): Values => derive(heap, self, yieldedBy);
const visit = (call: Call, self: Values): Values => callBack(call, [items(call, self), number(call)]);
const test: Model = (call, self) => (visit(call, self), number(call));
const same: Model = (call, self) => iteratorOf(call, items(call, self));

export const ITERATOR_MEMBERS: Models = {
  next: (call, self) => (write(call.heap, self, SENT, call.arg(0)), step(call, self)),
  return: (call, self) => (write(call.heap, self, RETURNED, call.arg(0)), step(call, self)),
  throw: (call, self) => (call.arg(0).flowsTo(call.heap.thrown), step(call, self)),
  map: (call, self) => iteratorOf(call, visit(call, self)),
  flatMap: (call, self) =>
    iteratorOf(call, call.heap.union(iterate(call.heap, visit(call, self)), items(call, visit(call, self)))),
  filter: (call, self) => (visit(call, self), same(call, self)),
  take: same,
  drop: same,
  toArray: (call, self) => arrayOf(call, items(call, self)),
  forEach: (call, self) => void visit(call, self),
  find: (call, self) => (visit(call, self), items(call, self)),
  some: test,
  every: test,
  reduce: (call, self) => fold(call, items(call, self), call.heap.nothing),
  '@iterator': (_, self) => self,
  '@asyncIterator': (_, self) => self,
  '@dispose': (call, self) => void callMethod(self, call.heap.name('return'), call.further([])),
};

export const ITERATOR_STATICS: Models = {
  from: (call) =>
    call.heap.union(
      call.arg(0),
      containerOf(
        call.heap,
        call.node,
        'Iterator',
        call.heap.union(iterate(call.heap, call.arg(0)), drain(call.heap, call.arg(0))),
      ).cell,
    ),
};
