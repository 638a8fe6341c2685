// `Object` and `Reflect`.
import { plainKey } from '../../../link/tree.js';
import { copyFields, fieldsOf, keysOf, valuesOf } from '../fields.js';
import { INDEXES, type Key } from '../keys.js';
import { AbstractObject } from '../objects.js';
import type { Slot } from '../slot.js';
import { OutsideObject } from '../outside.js';
import {
  callEach,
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
import { Spelling } from '../spelling.js';
import { compare } from '../text.js';
import type { Call, Values } from '../values.js';
import { arrayOf, callBack } from './arrays.js';
import { reasonOf, type Behaviour, type Model, type Models } from './builtin.js';
import { spreadCall } from './functions.js';
import { recordOf } from './promises.js';

const number = ({ heap }: Call): Values => heap.number.cell;

function eachKey(call: Call, keys: Values, access: (key: Key, speller: Speller) => void): void {
  forEachKey(call.heap, keys, reasonOf(call, 'a string is used as a key here', 'data'), access);
}

function plainObject({ heap, node }: Call): AbstractObject {
  return plainObjectAt(heap, node, plainObject);
}

function readAt(call: Call, objects: Values, keys: Values): Values {
  const values = call.heap.cell();
  eachKey(call, keys, (key, speller) => read(call.heap, objects, key, speller).flowsTo(values));
  return values;
}

function writeAt(call: Call, objects: Values, keys: Values, values: Values): void {
  eachKey(call, keys, (key, speller) => write(call.heap, objects, key, values, speller));
}

/** `enumerable: false` has the same token as `true`, so the literal is asked. */
function saysNotEnumerable({ node }: AbstractObject): boolean {
  if (node?.type !== 'ObjectExpression') return false;
  return node.properties.some((member) => {
    if (member.type !== 'Property' || plainKey(member)?.name !== 'enumerable') return false;
    const { value } = member;
    const isNegated = value.type === 'UnaryExpression' && value.operator === '!';
    const literal = isNegated ? value.argument : value;
    return literal.type === 'Literal' && !!literal.value === isNegated;
  });
}

function defineFrom(call: Call, objects: Values, key: Key, speller: Speller, descriptors: Values): void {
  const { heap } = call;
  const part = (name: string): Values => read(heap, descriptors, heap.name(name));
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
        descriptor.get(heap.name('enumerable')).values.whenFilled(() => object.define(key, heap.nothing, 'enumerable'));
    });
  });
}

function defineAll(call: Call, objects: Values, descriptors: Values): void {
  const reason = reasonOf(call, 'keys that are not known are copied here');
  fieldsOf(call.heap, descriptors, 'enumerable').forEach(({ key, spelling, values }) =>
    defineFrom(call, objects, key, key.kind === 'name' ? spelling : reason, values),
  );
}

/** Adds what one key of the objects holds to a descriptor's parts. */
function describe(
  call: Call,
  objects: Values,
  key: Key,
  speller: Speller,
  parts: Record<'value' | 'get' | 'set', Values>,
): void {
  const values = read(call.heap, objects, key, speller);
  values.flowsTo(parts.value);
  const addAccessors = (slot: Slot): void =>
    slot.forEachAccessor(({ kind, functions }) => functions.flowsTo(parts[kind]));
  forEachObject(objects, (object) => {
    if (object instanceof OutsideObject) for (const kind of ['get', 'set'] as const) parts[kind].add(object);
    else if (key.kind === 'vague') object.forEachOwn('own', addAccessors);
    else addAccessors(object.lookUp(key));
  });
}

function newDescriptor(call: Call): [Values, Record<'value' | 'get' | 'set', Values>] {
  const { heap } = call;
  const parts = { value: heap.cell(), get: heap.cell(), set: heap.cell() };
  const flag = number(call);
  return [recordOf(call, { ...parts, enumerable: flag, writable: flag, configurable: flag }), parts];
}

const getOwnPropertyDescriptor: Model = (call) => {
  const [descriptor, parts] = newDescriptor(call);
  eachKey(call, call.arg(1), (key, speller) => describe(call, call.arg(0), key, speller, parts));
  return descriptor;
};

const getOwnPropertyDescriptors: Model = (call) => {
  const all = plainObject(call).cell;
  const reason = reasonOf(call, 'keys that are not known are copied here');
  const described = new Map<Key, ReturnType<typeof newDescriptor>>();
  fieldsOf(call.heap, call.arg(0), 'all').forEach(({ key, spelling }) => {
    if (!described.has(key)) described.set(key, newDescriptor(call));
    const [descriptor, parts] = described.get(key)!;
    const speller = key.kind === 'name' ? spelling : reason;
    describe(call, call.arg(0), key, speller, parts);
    write(call.heap, all, key, descriptor, speller);
  });
  return all;
};

function defineProperty(call: Call): void {
  eachKey(call, call.arg(1), (key, speller) => defineFrom(call, call.arg(0), key, speller, call.arg(2)));
}

function setPrototypeOf(call: Call): void {
  forEachObject(call.arg(0), (object) => setPrototypes(object, call.arg(1)));
}

/** A write to a frozen object throws, so none of its properties may be optimised away. */
const freeze: Model = (call) => {
  forEachObject(call.arg(0), (object) => object.forEachLookUp((slot) => (slot.isPinned = true)));
  return call.arg(0);
};

const has: Model = (call) => (readAt(call, call.arg(0), call.arg(1)), number(call));
const hasOwn: Model = (call, self) => (readAt(call, self, call.arg(0)), number(call));
const getPrototypeOf: Model = (call) => prototypesOf(call.heap, call.arg(0));

export const OBJECT_STATICS: Models = {
  keys: (call) => arrayOf(call, keysOf(call.heap, call.arg(0), 'enumerable', ['string'])),
  getOwnPropertyNames: (call) => arrayOf(call, keysOf(call.heap, call.arg(0), 'all', ['string'])),
  getOwnPropertySymbols: (call) =>
    arrayOf(call, call.heap.union(keysOf(call.heap, call.arg(0), 'all', ['symbol']), call.heap.registeredSymbols)),
  values: (call) => arrayOf(call, valuesOf(call.heap, call.arg(0))),
  entries(call) {
    const { heap, node } = call;
    return arrayOf(
      call,
      pairOf(heap, node, keysOf(heap, call.arg(0), 'enumerable', ['string']), valuesOf(heap, call.arg(0))).cell,
    );
  },
  fromEntries(call) {
    const { heap } = call;
    const made = plainObject(call).cell;
    forEachObject(iterate(heap, call.arg(0)), ({ cell }) =>
      writeAt(call, made, read(heap, cell, INDEXES[0]!), read(heap, cell, INDEXES[1]!)),
    );
    return made;
  },
  groupBy(call) {
    const items = iterate(call.heap, call.arg(0));
    const groups = plainObjectAt(call.heap, call.node, 'groups by key', false).cell;
    writeAt(call, groups, callBack(call, [items, number(call)], undefined, call.arg(1)), arrayOf(call, items));
    return groups;
  },
  assign(call) {
    const reason = reasonOf(call, 'keys that are not known are copied here');
    for (const source of call.from(1)) copyFields(call.heap, source, call.arg(0), reason);
    return call.arg(0);
  },
  create(call) {
    const made = call.heap.allocate(call.node, 'created', () => new AbstractObject(call.heap, call.node));
    setPrototypes(made, call.arg(0));
    defineAll(call, made.cell, call.arg(1));
    return made.cell;
  },
  defineProperty: (call) => (defineProperty(call), call.arg(0)),
  defineProperties: (call) => (defineAll(call, call.arg(0), call.arg(1)), call.arg(0)),
  getOwnPropertyDescriptor,
  getOwnPropertyDescriptors,
  getPrototypeOf,
  setPrototypeOf: (call) => (setPrototypeOf(call), call.arg(0)),
  freeze,
  seal: freeze,
  preventExtensions: freeze,
  isFrozen: number,
  isSealed: number,
  isExtensible: number,
  hasOwn: has,
  is(call) {
    compare(call.heap, call.arg(0), call.arg(1), () =>
      reasonOf(call, 'a key that was listed is compared here', 'data'),
    );
    return number(call);
  },
};

export const OBJECT_MEMBERS: Models = {
  hasOwnProperty: hasOwn,
  propertyIsEnumerable: hasOwn,
  isPrototypeOf: number,
  toString: ({ heap }: Call) => heap.pattern('[object ', ']').cell,
  toLocaleString: ({ heap }: Call) => heap.anyString.cell,
  valueOf: (_: Call, self: Values) => self,
};

export const OBJECT: Behaviour = {
  makes: 'result',
  call: (call) => call.heap.union(call.arg(0), plainObject(call).cell),
  initialise: () => {},
};

/** An accessor runs on the receiver that `Reflect.get` or `Reflect.set` is given. */
function runAccessors(call: Call, kind: 'get' | 'set', args: Values[], receivers: Values): Values {
  const inner = call.further(args);
  if (receivers === call.heap.nothing) return receivers;
  const run = (slot: Slot): void =>
    slot.forEachAccessor((accessor) => accessor.kind === kind && callEach(accessor.functions, inner, receivers));
  forEachObject(call.arg(0), (object) =>
    eachKey(call, call.arg(1), (key) => (key.kind === 'vague' ? object.forEachMember(run) : run(object.lookUp(key)))),
  );
  return inner.result;
}

export const REFLECT: Models = {
  // TypeScript's helper prefers this polyfill, which does what the helper would.
  decorate(call) {
    const [target, descriptor] = [call.heap.cell(), call.heap.cell()];
    call.arg(1).flowsTo(target);
    call.arg(3).flowsTo(descriptor);
    const results = callBack(call, [target, call.arg(2), descriptor], undefined, iterate(call.heap, call.arg(0)));
    for (const values of [target, descriptor]) results.flowsTo(values);
    return call.heap.union(target, descriptor);
  },
  get: (call) => call.heap.union(readAt(call, call.arg(0), call.arg(1)), runAccessors(call, 'get', [], call.arg(2))),
  set(call) {
    for (const objects of [call.arg(0), call.arg(3)]) writeAt(call, objects, call.arg(1), call.arg(2));
    runAccessors(call, 'set', [call.arg(2)], call.arg(3));
    return number(call);
  },
  has,
  deleteProperty: has,
  ownKeys: (call) => arrayOf(call, keysOf(call.heap, call.arg(0), 'all')),
  defineProperty: (call) => (defineProperty(call), number(call)),
  getOwnPropertyDescriptor,
  getPrototypeOf,
  setPrototypeOf: (call) => (setPrototypeOf(call), number(call)),
  isExtensible: number,
  preventExtensions: (call, self) => (freeze(call, self), number(call)),
  apply: (call) => void callEach(call.arg(0), spreadCall(call, call.arg(2)), call.arg(1)),
  construct(call) {
    const { heap } = call;
    const inner = spreadCall(call, call.arg(1));
    inner.newTarget = heap.cell();
    forEachObject(call.arg(0), (target) => {
      if (!call.arg(2).constants?.length) target.construct(inner, target);
      forEachObject(call.arg(2), (newTarget) => target.construct(inner, newTarget));
    });
  },
};
