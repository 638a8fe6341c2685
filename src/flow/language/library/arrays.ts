import { ANY_NUMBER, CONTENTS, type Key } from '../keys.js';
import { AbstractObject, Container, Data } from '../objects.js';
import { callEach, elementsOf, forEachObject, read, write } from '../properties.js';
import { derive } from '../derived.js';
import { awaited, containerOf, iterate, pairOf, promiseOf } from '../protocols.js';
import { filters } from '../filters.js';
import { compare, useAsText } from '../text.js';
import { Primitive, type Call, type Value, type Values } from '../values.js';
import { reasonOf, type Behaviour, type Model, type Models } from './builtin.js';

export function arrayOf({ heap, node }: Call, elements: Values): Values {
  return containerOf(heap, node, 'Array', elements).cell;
}

export function iteratorOf({ heap, node }: Call, items: Values): Values {
  return containerOf(heap, node, 'Iterator', items).cell;
}

export function callBack(call: Call, args: Values[], receiver?: Values, callback = call.arg(0)): Values {
  return callEach(callback, call.further(args), receiver);
}

function keepSubclassed(value: Value, to: Values): void {
  if (value instanceof AbstractObject && value.isOurs && !(value instanceof Container)) to.add(value);
}

/** A method that makes a new container makes one of the receiver's class, for which the receiver stands. */
export function sameKind(call: Call, self: Values, kind: Container['kind'], contents: Values): Values {
  const { heap } = call;
  const subclassed = heap.cell();
  forEachObject(derive(heap, self, keepSubclassed), (object) =>
    object.forEachAncestor(
      (ancestor) => ancestor === heap.library.prototypeOf(kind) && !(object instanceof Data) && subclassed.add(object),
    ),
  );
  write(heap, subclassed, kind === 'Array' ? ANY_NUMBER : CONTENTS, contents);
  return heap.union(containerOf(heap, call.node, kind, contents).cell, subclassed);
}

/** `Subclass.from(…)` and `Subclass.resolve(…)` construct the subclass. */
export function constructedBy(call: Call, self: Values, key: Key, contents: Values, args: Values[] = []): Values {
  const inner = call.further(args);
  inner.newTarget = call.heap.cell();
  forEachObject(self, (each) => each.isOurs && each.construct(inner, each));
  write(call.heap, inner.result, key, contents);
  return inner.result;
}

const elements = ({ heap }: Call, self: Values): Values => elementsOf(heap, self);
const number = ({ heap }: Call): Values => heap.number.cell;

function store({ heap }: Call, self: Values, ...added: Values[]): void {
  for (const values of added) write(heap, self, ANY_NUMBER, values);
}

function shuffleOne({ heap, cell }: Value): void {
  write(heap, cell, ANY_NUMBER, elementsOf(heap, cell));
}

/** After elements have moved, any position can hold any of them. */
function shuffle(call: Call, self: Values): Values {
  derive(call.heap, self, shuffleOne);
  return self;
}

function visit(call: Call, self: Values): Values {
  return callBack(call, [elements(call, self), number(call), self], call.arg(1));
}

const copy = (call: Call, self: Values, ...added: Values[]): Values =>
  sameKind(call, self, 'Array', call.heap.union(elements(call, self), ...added));

/** The elements of the arrays among the values, and the other values. */
function flatten({ heap }: Call, values: Values): Values {
  const spreadable = heap.vocabulary.names.has('isConcatSpreadable') ? values : filters.isArray(heap, values, true);
  return heap.union(filters.isArray(heap, values, false), elementsOf(heap, spreadable));
}

export function fold(call: Call, items: Values, self: Values): Values {
  const { heap } = call;
  const total = heap.cell();
  (call.args.length > 1 && !call.isPadded ? call.arg(1) : heap.union(items, call.arg(1))).flowsTo(total);
  callBack(call, [total, items, number(call), self]).flowsTo(total);
  return total;
}

function order(call: Call, self: Values): void {
  const all = elements(call, self);
  callBack(call, [all, all]);
  if (!call.args.length || call.isPadded)
    useAsText(call.heap, all, reasonOf(call, 'keys that were listed are sorted here', 'data'));
}

const search: Model = (call, self) => {
  compare(call.heap, elements(call, self), call.arg(0), () =>
    reasonOf(call, 'a key that was listed is compared here', 'data'),
  );
  return number(call);
};

const join: Model = (call, self) => {
  for (const values of [elements(call, self), call.arg(0)])
    useAsText(call.heap, values, reasonOf(call, 'keys that were listed are joined here', 'data'));
  return call.heap.anyString.cell;
};

const test: Model = (call, self) => (visit(call, self), number(call));
const find: Model = (call, self) => (visit(call, self), elements(call, self));
const values: Model = (call, self) => iteratorOf(call, elements(call, self));

const METHODS: Models = {
  at: elements,
  pop: elements,
  shift: (call, self) => elements(call, shuffle(call, self)),
  push: (call, self) => (store(call, self, ...call.from(0)), number(call)),
  unshift: (call, self) => (store(call, shuffle(call, self), ...call.from(0)), number(call)),
  splice: (call, self) => (store(call, shuffle(call, self), ...call.from(2)), copy(call, self)),
  fill: (call, self) => (store(call, self, call.arg(0)), self),
  reverse: shuffle,
  copyWithin: shuffle,
  sort: (call, self) => (order(call, self), shuffle(call, self)),
  toSorted: (call, self) => (order(call, self), copy(call, self)),
  slice: (call, self) => copy(call, self),
  toReversed: (call, self) => copy(call, self),
  toSpliced: (call, self) => copy(call, self, ...call.from(2)),
  with: (call, self) => copy(call, self, call.arg(1)),
  concat: (call, self) => copy(call, self, ...call.from(0).map((each) => flatten(call, each))),
  flat: (call, self) => {
    const all = call.heap.cell();
    elements(call, self).flowsTo(all);
    elementsOf(call.heap, filters.isArray(call.heap, all, true)).flowsTo(all);
    return sameKind(call, self, 'Array', all);
  },
  flatMap: (call, self) => sameKind(call, self, 'Array', flatten(call, visit(call, self))),
  map: (call, self) => sameKind(call, self, 'Array', visit(call, self)),
  filter: (call, self) => (visit(call, self), copy(call, self)),
  forEach: (call, self) => void visit(call, self),
  find,
  findLast: find,
  findIndex: test,
  findLastIndex: test,
  some: test,
  every: test,
  reduce: (call, self) => fold(call, elements(call, self), self),
  reduceRight: (call, self) => fold(call, elements(call, self), self),
  includes: search,
  indexOf: search,
  lastIndexOf: search,
  join,
  toString: join,
  toLocaleString: join,
  keys: (call) => iteratorOf(call, number(call)),
  entries: (call, self) => iteratorOf(call, pairOf(call.heap, call.node, number(call), elements(call, self)).cell),
  values,
  '@iterator': values,
};

/** The methods also work on any object with a `length`. */
export const ARRAY_MEMBERS: Models = Object.fromEntries(
  Object.entries(METHODS).map(([name, model]): [string, Model] => [
    name,
    (call, self) => (
      read(call.heap, derive(call.heap, self, keepSubclassed), call.heap.name('length')),
      model(call, self)
    ),
  ]),
);

function itemsFrom(call: Call): Values {
  const { heap } = call;
  const objects = derive(heap, call.arg(0), keepSubclassed);
  read(heap, objects, heap.name('length'));
  const items = heap.union(iterate(heap, call.arg(0)), elementsOf(heap, objects));
  if (call.args.length < 2 && !call.rest) return items;
  const mapped = callBack(call, [items, number(call)], call.arg(2), call.arg(1));
  // The second argument may be `undefined`, unless it is written as a function.
  return call.arg(1).constants?.length ? mapped : heap.union(items, mapped);
}

function made(call: Call, self: Values, items: Values): Values {
  return call.heap.union(arrayOf(call, items), constructedBy(call, self, ANY_NUMBER, items));
}

export const ARRAY_STATICS: Models = {
  isArray: number,
  of: (call, self) => made(call, self, call.heap.union(...call.from(0))),
  from: (call, self) => made(call, self, itemsFrom(call)),
  fromAsync: (call) => promiseOf(call.heap, call.node, arrayOf(call, awaited(call.heap, itemsFrom(call)))).cell,
};

function givenElements(call: Call): Values {
  const isLength =
    call.args.length === 1 &&
    call.arg(0).constants?.every((value) => value instanceof Primitive && value.tag === 'number');
  return isLength ? call.heap.nothing : call.heap.union(...call.from(0));
}

export const ARRAY: Behaviour = {
  makes: 'Array',
  call: (call) => arrayOf(call, givenElements(call)),
  initialise: (call, instance) => void instance.put(ANY_NUMBER, givenElements(call)),
};

/** Stands for any method of a container, where its name is computed or newer than the model. */
export const anyContainerMethod: Model = (call, self) => {
  const { heap } = call;
  const held = heap.union(elements(call, self), read(heap, self, CONTENTS));
  const results = call.from(0).map((callback) => callEach(callback, call.further([], held)));
  const all = heap.union(held, ...results, ...call.from(0));
  for (const key of [ANY_NUMBER, CONTENTS])
    write(heap, derive(heap, self, keepContainers), key, heap.union(...call.from(0)));
  return heap.union(all, self, arrayOf(call, all), number(call));
};

function keepContainers(value: Value, to: Values): void {
  if (value instanceof Container) to.add(value);
}
