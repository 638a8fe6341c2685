import { derive } from '../derived.js';
import { filters } from '../filters.js';
import { ANY_NUMBER } from '../keys.js';
import { AbstractObject, Container } from '../objects.js';
import { elementsOf, read, write } from '../properties.js';
import { iterate, pairOf } from '../protocols.js';
import type { Value, Values } from '../values.js';
import { alike, numeric, type ClassModel, type Model, type ModelledCall } from './model.js';

const elements: Model = ({ heap, self }) => elementsOf(heap, self);

function store({ heap, self }: ModelledCall, ...added: Values[]): void {
  for (const values of added) write(heap, self, ANY_NUMBER, values);
}

function shuffleOne({ heap, cell }: Value): void {
  write(heap, cell, ANY_NUMBER, elementsOf(heap, cell));
}

/** After elements have moved, any position can hold any of them. */
const shuffle: Model = ({ heap, self }) => (derive(heap, self, shuffleOne), self);

const visit: Model = (call) => call.callBack(call.arg(0), [elements(call), call.number, call.self], call.arg(1));

const copy = (call: ModelledCall, ...added: Values[]): Values =>
  call.container('Array', call.heap.union(elements(call), ...added));

/** The elements of the arrays among the values, and the other values. */
function flatten({ heap }: ModelledCall, values: Values): Values {
  if (heap.vocabulary.names.has('isConcatSpreadable')) return heap.union(values, elementsOf(heap, values));
  return heap.union(filters.isArray(heap, values, false), elementsOf(heap, filters.isArray(heap, values, true)));
}

const fold: Model = (call) => {
  const { heap, given } = call;
  const total = heap.cell();
  call.arg(1).flowsTo(total);
  if (given.args.length < 2 || given.isPadded) elements(call).flowsTo(total);
  call.callBack(call.arg(0), [total, elements(call), call.number, call.self]).flowsTo(total);
  return total;
};

function order(call: ModelledCall): void {
  call.callBack(call.arg(0), [elements(call), elements(call)]);
  if (!call.isSurelyGiven(0)) call.asText(elements(call));
}

const flat: Model = (call) => {
  const { heap } = call;
  const all = heap.cell();
  call.numbersFrom(0);
  elements(call).flowsTo(all);
  elementsOf(heap, filters.isArray(heap, all, true)).flowsTo(all);
  return call.container('Array', all);
};

function keepArrayLikes(value: Value, to: Values): void {
  if (value instanceof AbstractObject && !(value instanceof Container)) to.add(value);
}

/** Called on another class, a static method of `Array` or `Promise` constructs that. */
export function requireOwnClass(call: ModelledCall): void {
  call.require(call.self, (value) => !(value instanceof AbstractObject && value.isOurs && value.mayBe('function')));
}

const from: Model = (call) => {
  const { heap } = call;
  requireOwnClass(call);
  const arrayLikes = derive(heap, call.arg(0), keepArrayLikes);
  read(heap, arrayLikes, heap.tokens.name('length'));
  const items = heap.union(iterate(heap, call.arg(0)), elementsOf(heap, arrayLikes));
  const mapped = call.callBack(call.arg(1), [items, call.number], call.arg(2));
  return call.container('Array', call.isSurelyGiven(1) ? mapped : heap.union(items, mapped));
};

const ofArguments: Model = (call) => {
  const given = call.from(0);
  const isLength = given.length === 1 && given[0] === call.number && !call.given.rest;
  return call.container('Array', isLength ? call.heap.nothing : call.heap.union(...given));
};

export const ARRAY: ClassModel = {
  call: ofArguments,
  construct: ofArguments,
  statics: {
    isArray: numeric,
    of: (call) => (requireOwnClass(call), call.container('Array', call.heap.union(...call.from(0)))),
    from,
  },
  numbers: /^length$/,
  members: {
    ...alike('at pop', (call) => (call.numbersFrom(0), elements(call))),
    shift: (call) => (shuffle(call), elements(call)),
    push: (call) => (store(call, ...call.from(0)), call.number),
    unshift: (call) => (shuffle(call), store(call, ...call.from(0)), call.number),
    splice: (call) => (call.numbersFrom(0), shuffle(call), store(call, ...call.from(2)), copy(call)),
    fill: (call) => (call.numbersFrom(1), store(call, call.arg(0)), call.self),
    ...alike('reverse copyWithin', (call) => (call.numbersFrom(0), shuffle(call))),
    sort: (call) => (order(call), shuffle(call)),
    toSorted: (call) => (order(call), copy(call)),
    ...alike('slice toReversed', (call) => (call.numbersFrom(0), copy(call))),
    ...alike('toSpliced with', (call) => (call.numbersFrom(0), copy(call, ...call.from(1)))),
    concat: (call) => copy(call, ...call.from(0).map((each) => flatten(call, each))),
    flat,
    flatMap: (call) => call.container('Array', flatten(call, visit(call))),
    map: (call) => call.container('Array', visit(call)),
    filter: (call) => (visit(call), copy(call)),
    forEach: (call) => (visit(call), call.heap.nothing),
    ...alike('find findLast', (call) => (visit(call), elements(call))),
    ...alike('findIndex findLastIndex some every', (call) => (visit(call), call.number)),
    ...alike('reduce reduceRight', fold),
    ...alike(
      'includes indexOf lastIndexOf',
      (call) => (call.numbersFrom(1), call.compare(elements(call), call.arg(0))),
    ),
    ...alike('join toString', (call) => (call.asText(elements(call), ...call.from(0)), call.anyString)),
    keys: (call) => call.container('Iterator', call.number),
    entries: (call) => call.container('Iterator', pairOf(call.heap, call.node, call.number, elements(call)).cell),
    ...alike('values @iterator', (call) => call.container('Iterator', elements(call))),
  },
};
