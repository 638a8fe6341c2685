// `Object` and `Reflect`.
import { isType, parentOf, plainKey } from '../../../syntax/tree.js';
import { derive } from '../derived.js';
import { copyFields, fieldsOf, keysOf, valuesOf, type Listing } from '../fields.js';
import { INDEXES, type Key } from '../keys.js';
import { AbstractObject } from '../objects.js';
import {
  defineAccessor,
  forEachKey,
  forEachObject,
  prototypesOf,
  read,
  setPrototypes,
  write,
  type Speller,
} from '../properties.js';
import { iterate, pairOf, plainObjectAt } from '../protocols.js';
import type { Slot } from '../slot.js';
import { Spelling } from '../spelling.js';
import type { Value, Values } from '../values.js';
import { apply } from './functions.js';
import { alike, numeric, type ClassModel, type Model, type ModelledCall } from './model.js';

const COPIED = 'keys that are not known are copied here';

function eachKey(call: ModelledCall, keys: Values, access: (key: Key, speller: Speller) => void): void {
  forEachKey(call.heap, keys, call.reason('a string is used as a key here', 'data'), access);
}

const plainObject: Model = ({ heap, node }) => plainObjectAt(heap, node, plainObject).cell;

function readAt(call: ModelledCall, objects: Values, keys: Values): Values {
  const values = call.heap.cell();
  eachKey(call, keys, (key, speller) => read(call.heap, objects, key, speller).flowsTo(values));
  return values;
}

function writeAt(call: ModelledCall, objects: Values, keys: Values, values: Values): void {
  eachKey(call, keys, (key, speller) => write(call.heap, objects, key, values, speller));
}

/** `enumerable: false` has the same token as `true`, so the literal is asked. */
function saysNotEnumerable({ node }: AbstractObject): boolean {
  if (node?.type !== 'ObjectExpression' || !isType(parentOf(node), ['CallExpression', 'Property'])) return false;
  if (node.properties.some(({ type }) => type === 'SpreadElement')) return false;
  return node.properties.some((member) => {
    if (member.type !== 'Property' || plainKey(member)?.name !== 'enumerable') return false;
    const { value } = member;
    const isNegated = value.type === 'UnaryExpression' && value.operator === '!';
    const literal = isNegated ? value.argument : value;
    return literal.type === 'Literal' && !!literal.value === isNegated;
  });
}

function defineFrom(call: ModelledCall, objects: Values, key: Key, speller: Speller, descriptors: Values): void {
  const { heap } = call;
  const part = (name: string): Values => read(heap, descriptors, heap.tokens.name(name));
  for (const name of ['writable', 'configurable', 'enumerable']) part(name);
  const [values, getters, setters] = [part('value'), part('get'), part('set')];
  forEachObject(objects, (object) => {
    const slot = object.define(key, values, 'hidden');
    if (speller instanceof Spelling) speller.join(slot);
    else if (key.kind === 'name' || key.kind === 'vague') slot.keep(speller);
    if (key.kind !== 'vague') object.lookUp(key);
    for (const [kind, functions] of [
      ['get', getters],
      ['set', setters],
    ] as const) {
      functions.whenFilled(() => defineAccessor(object, key, kind, functions));
    }
    forEachObject(descriptors, (descriptor) => {
      if (!saysNotEnumerable(descriptor))
        descriptor
          .get(heap.tokens.name('enumerable'))
          .values.whenFilled(() => object.define(key, heap.nothing, 'enumerable'));
    });
  });
}

function defineAll(call: ModelledCall, objects: Values, descriptors: Values): void {
  const reason = call.reason(COPIED);
  fieldsOf(call.heap, descriptors, 'enumerable').forEach(({ key, spelling, values }) =>
    defineFrom(call, objects, key, key.kind === 'name' ? spelling : reason, values),
  );
}

const getOwnPropertyDescriptor: Model = (call) => {
  const { heap, number: flag } = call;
  const [objects, keys] = [call.arg(0), call.arg(1)];
  const accessors = { get: heap.cell(), set: heap.cell() };
  const addAccessors = (slot: Slot): void =>
    slot.forEachAccessor(({ kind, functions }) => functions.flowsTo(accessors[kind]));
  forEachObject(objects, (object) => {
    if (!object.isOurs) for (const functions of Object.values(accessors)) functions.add(heap.unknown);
    else
      eachKey(call, keys, (key) =>
        key.kind === 'vague' ? object.forEachOwn('own', addAccessors) : addAccessors(object.lookUp(key)),
      );
  });
  const value = readAt(call, objects, keys);
  return call.record({ ...accessors, value, enumerable: flag, writable: flag, configurable: flag });
};

const defineProperty: Model = (call) => {
  const [objects, descriptors] = [call.arg(0), call.arg(2)];
  eachKey(call, call.arg(1), (key, speller) => defineFrom(call, objects, key, speller, descriptors));
  return objects;
};

const setPrototypeOf: Model = (call) => {
  const prototypes = call.arg(1);
  forEachObject(call.arg(0), (object) => setPrototypes(object, prototypes));
  return call.arg(0);
};

/** A write to a frozen object throws, so none of its properties may be optimised away. */
const freeze: Model = (call) => {
  forEachObject(call.arg(0), (object) => object.forEachLookUp((slot) => (slot.isPinned = true)));
  return call.arg(0);
};

const listKeys =
  (listing: Listing, ...tags: ('string' | 'symbol')[]): Model =>
  (call) =>
    call.container('Array', keysOf(call.heap, call.arg(0), listing, tags));

const has: Model = (call) => (readAt(call, call.arg(0), call.arg(1)), call.number);
const getPrototypeOf: Model = (call) => prototypesOf(call.heap, call.arg(0));
/** The object that wraps a primitive has no model. */
const wrap = (value: Value, to: Values): void => to.add(value instanceof AbstractObject ? value : value.heap.unknown);
const toObject: Model = (call) => call.heap.union(derive(call.heap, call.arg(0), wrap), plainObject(call));

/** Whether an object is frozen depends on every member that it has. */
const isFrozen: Model = (call) => {
  forEachObject(call.arg(0), (object) => object.forEachOwn('own', (slot) => (slot.isPinned = true)));
  return call.number;
};

export const OBJECT: ClassModel = {
  call: toObject,
  construct: toObject,
  statics: {
    keys: listKeys('enumerable', 'string'),
    getOwnPropertyNames: listKeys('all', 'string'),
    getOwnPropertySymbols: listKeys('all', 'symbol'),
    values: (call) => call.container('Array', valuesOf(call.heap, call.arg(0))),
    entries(call) {
      const { heap, node } = call;
      const keys = keysOf(heap, call.arg(0), 'enumerable', ['string']);
      return call.container('Array', pairOf(heap, node, keys, valuesOf(heap, call.arg(0))).cell);
    },
    fromEntries(call) {
      const { heap } = call;
      const made = plainObject(call);
      forEachObject(iterate(heap, call.arg(0)), ({ cell }) =>
        writeAt(call, made, read(heap, cell, INDEXES[0]!), read(heap, cell, INDEXES[1]!)),
      );
      return made;
    },
    assign(call) {
      for (const source of call.from(1)) copyFields(call.heap, source, call.arg(0), call.reason(COPIED));
      return call.arg(0);
    },
    create(call) {
      const { heap, node } = call;
      const made = heap.allocator.allocate(node, 'created', () => new AbstractObject(heap, node));
      setPrototypes(made, call.arg(0));
      defineAll(call, made.cell, call.arg(1));
      return made.cell;
    },
    defineProperty,
    defineProperties: (call) => (defineAll(call, call.arg(0), call.arg(1)), call.arg(0)),
    getOwnPropertyDescriptor,
    getPrototypeOf,
    setPrototypeOf,
    ...alike('freeze seal preventExtensions', freeze),
    ...alike('isFrozen isSealed isExtensible', isFrozen),
    hasOwn: has,
    is: (call) => call.compare(call.arg(0), call.arg(1)),
  },
  members: {
    ...alike('hasOwnProperty propertyIsEnumerable', (call) => (readAt(call, call.self, call.arg(0)), call.number)),
    isPrototypeOf: numeric,
    ...alike('toString', (call) => call.heap.tokens.pattern('[object ', ']').cell),
    ...alike('valueOf', (call) => call.self),
  },
};

export const REFLECT: ClassModel = {
  statics: {
    // With a receiver of their own, `get` and `set` are unknown code.
    get: (call) => readAt(call, call.arg(0), call.arg(1)),
    set: (call) => (writeAt(call, call.arg(0), call.arg(1), call.arg(2)), call.number),
    has,
    ownKeys: listKeys('all', 'string', 'symbol'),
    defineProperty: (call) => (defineProperty(call), call.number),
    getOwnPropertyDescriptor,
    getPrototypeOf,
    apply: (call) => apply(call, call.arg(0), call.arg(1), call.arg(2)),
  },
};
