// Reading and writing the properties of every object in a set. Equal operations on one set are shared.
import type { Operation } from '../solver/cell.js';
import { Stream } from '../solver/stream.js';
import { derive } from './derived.js';
import type { Heap } from './heap.js';
import {
  ANY_NUMBER,
  ANY_STRING,
  mayBeNumber,
  NULLISH,
  OTHER_LITERAL,
  type ExactKey,
  type Key,
  type VagueKey,
} from './keys.js';
import { AbstractObject, Container, RecordOrArray } from './objects.js';
import type { Slot } from './slot.js';
import type { Reason } from './reasons.js';
import { Spelling } from './spelling.js';
import { Call, ListedKey, StringConstant, Primitive, type Value, type Values } from './values.js';

const WRAPPERS = { number: 'Number', string: 'String', symbol: 'Symbol' };

/** The object on which a value's properties are looked up. */
export function holderOf(value: Value): AbstractObject {
  return value instanceof Primitive ? value.heap.library.prototypeOf(WRAPPERS[value.tag]) : (value as AbstractObject);
}

/** A part of a string. A part of a listed key is text, so that key keeps its name. */
export function pieceOf(value: Value, reason: Reason): Value {
  const { heap } = value;
  if (value instanceof ListedKey) value.spelling.keep(reason);
  const { key } = value;
  if (key.kind === 'vague' && key.isPiece) return value instanceof Primitive ? value : heap.tokens.stringFor(key);
  if (value instanceof StringConstant) return heap.tokens.pieceOfText(value.text);
  if (value instanceof ListedKey) return heap.tokens.pieceOfText(value.key.name);
  if (key.kind === 'name') return heap.tokens.pieceOfText(key.name);
  return value === heap.tokens.literal
    ? heap.tokens.piece
    : key === ANY_NUMBER
      ? heap.tokens.digits
      : heap.tokens.anyString;
}

function lookUpOn(value: Value, key: ExactKey, spelling: Spelling): Slot {
  const holder = holderOf(value);
  const slot = holder.get(key);
  if (key.kind === 'name') spelling.join(slot);
  if (value instanceof ListedKey && value.heap.library.hasMember('String', key))
    value.spelling.keep(value.heap.reason('data', 'a key that was listed is used as text'));
  return slot;
}

/** One key, on every object of a set. */
abstract class Access {
  readonly spelling = new Spelling();

  constructor(
    protected readonly key: Key,
    /** Why a vague key keeps the names that it can spell. */
    readonly reason: Reason | undefined,
    readonly values: Values,
  ) {}

  absorb(twin: Access): void {
    this.spelling.join(twin.spelling);
    if (twin.reason) this.reason!.because(twin.reason);
  }
}

class Read extends Access implements Operation<Value> {
  visit(value: Value): void {
    const { key, values } = this;
    if (value instanceof Primitive && value.tag === 'string') {
      const isPosition = key.kind === 'index' || (key.kind === 'vague' && mayBeNumber(key));
      if (isPosition) values.add(pieceOf(value, value.heap.reason('data', 'a key that was listed is used as text')));
    }
    if (key.kind === 'name' && key.name === '__proto__') prototypesOf(value.heap, value.cell).flowsTo(values);
    if (key.kind !== 'vague') lookUpOn(value, key, this.spelling).values.flowsTo(values);
    else holderOf(value).readVague(key, this.reason!).flowsTo(values);
  }

  override absorb(twin: Read): void {
    super.absorb(twin);
    this.values.flowsTo(twin.values);
  }
}

class Write extends Access implements Operation<Value> {
  visit(value: Value): void {
    if (!(value instanceof AbstractObject)) return;
    const { key, values } = this;
    if (key.kind === 'name' && key.name === '__proto__') return setPrototypes(value, values);
    const slot = value.put(key, values, this.reason);
    if (key.kind === 'name') this.spelling.join(slot);
  }

  override absorb(twin: Write): void {
    super.absorb(twin);
    twin.values.flowsTo(this.values);
  }
}

interface Method {
  receivers: Values;
  callee: AbstractObject;
}

/** The receivers on which one set of functions is found. Most sets are a slot's, and have a single receiver. */
class Holders implements Operation<Value> {
  private receivers: Values | undefined = undefined;
  private readonly targets: Values[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly receiversOf: (callee: AbstractObject) => Values,
  ) {}

  add(receiver: Value): void {
    if (this.receivers) this.widened().add(receiver);
    else this.receivers = receiver.cell;
  }

  visit(callee: Value): void {
    this.targets.push(this.receiversOf(callee as AbstractObject));
    (this.receivers ?? this.widened()).flowsTo(this.targets.at(-1)!);
  }

  absorb(twin: Holders): void {
    twin.widened().flowsTo(this.widened());
  }

  private widened(): Values {
    const first = this.receivers;
    if (first && !first.constants) return first;
    this.receivers = this.heap.cell();
    first?.flowsTo(this.receivers);
    for (const target of this.targets) this.receivers.flowsTo(target);
    return this.receivers;
  }
}

/** Fills if an object has been given a function, or a prototype that may have any. */
function functionsOn(value: Value, to: Values): void {
  const data = value as AbstractObject;
  data.forEachMember((slot) => {
    functionsIn(value.heap, slot.values).flowsTo(to);
    slot.forEachAccessor(({ functions }) => functions.flowsTo(to));
  });
  data.forEachAncestor((ancestor) => ancestor.isUnknown && to.add(ancestor));
}

/** Each function that a key finds, with the objects that it was found on, so that `this` is no other. */
class Dispatch implements Operation<Value> {
  readonly spelling = new Spelling();
  readonly methods: Stream<Method>;
  private readonly visited = new Set<Value>();
  private readonly byCallee = new Map<Value, Values>();

  constructor(
    heap: Heap,
    private readonly key: Key,
    readonly reason: Reason | undefined,
  ) {
    this.methods = new Stream(heap.solver);
  }

  visit(receiver: Value): void {
    if (this.visited.has(receiver)) return;
    this.visited.add(receiver);
    const { key } = this;
    const holder = holderOf(receiver);
    // Data has no methods, so a call on it throws whatever the name, unless the program has given it some.
    if (holder instanceof RecordOrArray && key.kind === 'name' && !holder.heap.library.names.has(key.name))
      return derive(holder.heap, holder.cell, functionsOn).whenFilled(() => this.dispatch(receiver));
    this.dispatch(receiver);
  }

  private dispatch(receiver: Value): void {
    const { key } = this;
    const holder = holderOf(receiver);
    const callees =
      key.kind === 'vague' ? holder.readVague(key, this.reason!) : lookUpOn(receiver, key, this.spelling).values;
    const functions = functionsIn(receiver.heap, callees);
    functions.share(this, () => new Holders(receiver.heap, (callee) => this.receiversOf(callee))).add(receiver);
  }

  private receiversOf(callee: AbstractObject): Values {
    let receivers = this.byCallee.get(callee);
    if (!receivers) {
      this.byCallee.set(callee, (receivers = callee.heap.cell()));
      this.methods.add({ receivers, callee });
    }
    return receivers;
  }

  absorb(twin: Dispatch): void {
    this.spelling.join(twin.spelling);
    if (twin.reason) this.reason!.because(twin.reason);
    this.methods.forEach((method) => twin.methods.add(method));
  }
}

/** What spells the key of an access: a name in the text or a listed key, which is renamed with it, or else a string. */
export type Speller = Spelling | Reason;

function shared<Shared extends Operation<Value> & { spelling: Spelling; reason: Reason | undefined }>(
  objects: Values,
  purpose: object,
  key: Key,
  speller: Speller,
  create: (reason: Reason | undefined) => Shared,
): Shared {
  if (speller instanceof Spelling) {
    const operation = objects.share(purpose, () => create(undefined));
    speller.join(operation.spelling);
    return operation;
  }
  const operation = objects.share(purpose, () => create(key.kind === 'vague' ? speller.derive() : undefined));
  if (key.kind === 'name') operation.spelling.keep(speller);
  else operation.reason?.because(speller);
  return operation;
}

export function byLanguage(heap: Heap): Reason {
  return heap.reason('foreign', 'the language uses this name');
}

export function read(heap: Heap, objects: Values, key: Key, speller: Speller = byLanguage(heap)): Values {
  if (objects === heap.nothing) return objects;
  return shared(objects, key, key, speller, (reason) => new Read(key, reason, heap.cell())).values;
}

export function write(
  heap: Heap,
  objects: Values,
  key: Key,
  values: Values,
  speller: Speller = byLanguage(heap),
): void {
  if (objects === heap.nothing) return;
  const create = (reason: Reason | undefined): Write => new Write(key, reason, heap.cell());
  values.flowsTo(shared(objects, heap.purpose(key, 'write'), key, speller, create).values);
}

export function methodsOf(heap: Heap, receivers: Values, key: Key, speller: Speller): Stream<Method> {
  const create = (reason: Reason | undefined): Dispatch => new Dispatch(heap, key, reason);
  return shared(receivers, heap.purpose(key, 'call'), key, speller, create).methods;
}

export function callMethod(receivers: Values, key: Key, call: Call, speller: Speller = byLanguage(call.heap)): Values {
  if (receivers !== call.heap.nothing)
    methodsOf(call.heap, receivers, key, speller).forEach(({ receivers: found, callee }) => callee.call(call, found));
  return call.result;
}

function keepFunctions(value: Value, to: Values): void {
  if (value.mayBe('function')) to.add(value);
}

export function functionsIn(heap: Heap, values: Values): Values {
  return values.constants?.every((value) => value.mayBe('function')) ? values : derive(heap, values, keepFunctions);
}

export function callEach(callees: Values, call: Call, receiver: Values = call.heap.nothing): Values {
  functionsIn(call.heap, callees).forEach((callee) => (callee as AbstractObject).call(call, receiver));
  return call.result;
}

export function forEachObject(values: Values, listener: (object: AbstractObject) => void): void {
  values.forEach((value) => value instanceof AbstractObject && listener(value));
}

/** Adds a string for each value whose text can be part of a name. That of a number or of a plain object cannot. */
export function wordsOf(value: Value, to: Values): void {
  const { heap } = value;
  const { anyString, digits } = heap.tokens;
  if (!(value instanceof AbstractObject)) return void (value.mayBe('string') && value !== digits && to.add(anyString));
  if (value instanceof Container && value.kind === 'Array')
    derive(heap, elementsOf(heap, value.cell), wordsOf).flowsTo(to);
  derive(heap, value.cell, convertedBy).flowsTo(to);
}

function convertedBy(value: Value, to: Values): void {
  const { tokens, library } = value.heap;
  const conversions: Key[] = [tokens.name('toString'), tokens.name('valueOf'), tokens.symbol('toPrimitive').key];
  const silent = ['Object', 'Function', ...(value instanceof Container ? ['Array'] : [])];
  (value as AbstractObject).forEachAncestor((ancestor) => {
    if (ancestor.isOurs) ancestor.forEachOwn('own', ({ key }) => conversions.includes(key) && to.add(tokens.anyString));
    else if (!silent.some((name) => ancestor === library.prototypeOf(name))) to.add(tokens.anyString);
  });
}

/** One value for each key. */
function toKey(value: Value, to: Values): void {
  const { heap, key } = value;
  if (value instanceof Primitive) return to.add(key === OTHER_LITERAL ? heap.tokens.literal : value);
  if (value.isUnknown) heap.tokens.sharedSymbols.flowsTo(to);
  else to.add(heap.tokens.literal);
  derive(heap, value.cell, wordsOf).flowsTo(to);
}

/** A key that was listed is never `undefined`. */
function keepSpelled(value: Value, to: Values): void {
  if (value.mayBe('string') && !(value instanceof ListedKey)) to.add(value);
}

/** Runs an access once for each key that a computed key can be. */
export function forEachKey(
  heap: Heap,
  keys: Values,
  reason: Reason,
  access: (key: Key, speller: Speller) => void,
): void {
  if (!keys.constants?.length) {
    // `undefined` and `null` have no token, so any key may be one. A key that can be nothing else goes with the numbers.
    heap.solver.whenSolved(() => keys.isEmpty && [ANY_NUMBER, NULLISH].forEach((key) => access(key, reason)));
    derive(heap, keys, keepSpelled).whenFilled(() => access(NULLISH, reason));
    for (const name of heap.vocabulary.nullishNames) access(heap.tokens.name(name), reason);
  }
  const distinct =
    keys.constants?.length === 1 && keys.constants[0] instanceof Primitive ? keys : derive(heap, keys, toKey);
  distinct.forEach((value) => access(value.key, value instanceof ListedKey ? value.spelling : reason));
}

export function elementsOf(heap: Heap, arrays: Values): Values {
  return read(heap, arrays, ANY_NUMBER);
}

export function setPrototypes(object: AbstractObject, prototypes: Values): void {
  if (!object.isOurs) return void object.put(ANY_STRING, prototypes, byLanguage(object.heap));
  // `null` has no token, so any such chain may also end here.
  if (prototypes.constants?.length !== 1) object.inheritFrom(null);
  forEachObject(prototypes, (prototype) => object.inheritFrom(prototype));
}

export function prototypesOf(heap: Heap, objects: Values): Values {
  const found = heap.cell();
  objects.forEach((value) => {
    if (value instanceof Primitive) return found.add(holderOf(value));
    // A built-in iterator has further prototypes than the model has.
    if (value.isUnknown || (value instanceof Container && value.kind === 'Iterator')) found.add(heap.unknown);
    (value as AbstractObject).prototypes.forEach((prototype) => prototype && found.add(prototype));
  });
  return found;
}

export function defineAccessor(object: AbstractObject, key: Key, kind: 'get' | 'set', functions: Values): Slot {
  const { heap } = object;
  const slot = object.define(key, heap.nothing, 'hidden');
  if (object.isUnknown) object.put(key, functions);
  else if (key.kind !== 'vague') slot.addAccessor({ kind, functions });
  else runVagueAccessor(object, key, kind, functions);
  return slot;
}

/** Nothing tells which reads and writes run it, so it is taken to run. */
function runVagueAccessor(object: AbstractObject, key: VagueKey, kind: 'get' | 'set', functions: Values): void {
  const { heap } = object;
  const { values } = object.slot(key);
  // A built-in does not know its heirs, which inherit the accessor with each slot.
  if (!object.isOurs) object.forEachLookUp((slot) => slot.isFixed || slot.addAccessor({ kind, functions }));
  if (kind === 'get')
    callEach(functions, new Call(heap, undefined, heap.noContext, [], undefined, values), object.family);
  else {
    const written = heap.cell();
    forEachObject(object.family, (heir) => heir.forEachOwn('own', (slot) => slot.values.flowsTo(written)));
    callEach(functions, new Call(heap, undefined, heap.noContext, [written]), object.family);
  }
}
