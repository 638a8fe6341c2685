// The standard library. A member with a model moves values as the model says. One without is judged by its declared
// signature if that takes only primitives and options, and is otherwise unknown code.
import type { Heap, Library } from '../heap.js';
import type { ExactKey, Key } from '../keys.js';
import type { AbstractObject } from '../objects.js';
import { read, write } from '../properties.js';
import { derive } from '../derived.js';
import { followIterable, followThenable } from '../protocols.js';
import type { Reason } from '../reasons.js';
import type { Spelling } from '../spelling.js';
import type { Call, Values } from '../values.js';
import { anyContainerMethod, ARRAY, ARRAY_MEMBERS, ARRAY_STATICS } from './arrays.js';
import { Builtin, builtinFunction, reasonOf, type Behaviour, type Model, type Models } from './builtin.js';
import * as collections from './collections.js';
import { describeLibrary, type Member, type Members } from './description.js';
import { Exchange } from './exchange.js';
import { COMPOUND_ERROR, ERROR, evaluateText, FUNCTION, FUNCTION_MEMBERS, timer } from './functions.js';
import { GlobalObject } from './globals.js';
import { runImplicitCalls } from './implicit-calls.js';
import { consoleModel, dataObject, jsonModels, Observers } from './observers.js';
import { PROMISE, PROMISE_MEMBERS, PROMISE_STATICS } from './promises.js';
import { PROXY, PROXY_STATICS } from './proxies.js';
import { OBJECT, OBJECT_MEMBERS, OBJECT_STATICS, REFLECT } from './reflection.js';
import * as strings from './strings.js';
import { Unknown } from './unknown.js';

interface ClassModel {
  behaviour?: Behaviour;
  statics?: Models;
  members?: Models;
}

const number: Model = ({ heap }) => heap.number.cell;
const NUMBER: ClassModel = {
  behaviour: { makes: 'result', call: number },
  statics: Object.fromEntries(['isFinite', 'isInteger', 'isNaN', 'isSafeInteger'].map((name) => [name, number])),
  members: { toString: (call: Call) => (call.from(0).length ? call.heap.anyString : call.heap.digits).cell },
};

const CLASSES: Readonly<Record<string, ClassModel>> = {
  Object: { behaviour: OBJECT, statics: OBJECT_STATICS, members: OBJECT_MEMBERS },
  Function: { behaviour: FUNCTION, members: FUNCTION_MEMBERS },
  Array: { behaviour: ARRAY, statics: ARRAY_STATICS, members: ARRAY_MEMBERS },
  String: { behaviour: strings.STRING, statics: strings.STRING_STATICS, members: strings.STRING_MEMBERS },
  RegExp: { behaviour: strings.REGEXP, members: strings.REGEXP_MEMBERS },
  Symbol: { behaviour: strings.SYMBOL, statics: strings.SYMBOL_STATICS },
  Number: NUMBER,
  Boolean: NUMBER,
  BigInt: NUMBER,
  Map: {
    behaviour: collections.mapBehaviour('Map'),
    statics: collections.MAP_STATICS,
    members: collections.MAP_MEMBERS,
  },
  WeakMap: { behaviour: collections.mapBehaviour(), members: collections.MAP_MEMBERS },
  Set: { behaviour: collections.setBehaviour('Set'), members: collections.SET_MEMBERS },
  WeakSet: { behaviour: collections.setBehaviour(), members: collections.SET_MEMBERS },
  FinalizationRegistry: { behaviour: collections.REGISTRY, members: collections.REGISTRY_MEMBERS },
  WeakRef: { behaviour: collections.WEAK_REF, members: collections.WEAK_REF_MEMBERS },
  Iterator: {
    behaviour: { initialise: () => {} },
    statics: collections.ITERATOR_STATICS,
    members: collections.ITERATOR_MEMBERS,
  },
  Promise: { behaviour: PROMISE, statics: PROMISE_STATICS, members: PROMISE_MEMBERS },
  Proxy: { behaviour: PROXY, statics: PROXY_STATICS },
  Reflect: { statics: REFLECT },
};

const CONTAINERS = new Set(['Array', 'Map', 'Set', 'Promise', 'Iterator']);
/** Booleans and bigints share the token of numbers. */
const SAME_PROTOTYPE: Readonly<Record<string, string>> = { Boolean: 'Number', BigInt: 'Number' };

const own = <Entry>(table: Readonly<Record<string, Entry>> | undefined, name: string): Entry | undefined =>
  table && Object.hasOwn(table, name) ? table[name] : undefined;

const nameOf = (key: ExactKey): string | undefined =>
  key.kind === 'name' ? key.name : key.kind === 'symbol' && key.publicName ? `@${key.publicName}` : undefined;

export class StandardLibrary implements Library {
  readonly description = describeLibrary();
  readonly unknown: Unknown;
  readonly exchange: Exchange;
  readonly observers: Observers;
  readonly global: GlobalObject;
  private readonly prototypes = new Map<string, Builtin>();
  private readonly constructors = new Map<string, Builtin>();
  private readonly functions = new Map<Model | Member, Values>();
  readonly names = new Set<string>(['prototype', 'constructor', '__proto__']);

  constructor(private readonly heap: Heap) {
    heap.library = this;
    for (const { statics, members } of this.description.language.values())
      for (const name of [...statics.keys(), ...members.keys()]) this.names.add(name);
    for (const name of this.description.language.keys()) this.names.add(name);
    this.unknown = new Unknown(heap);
    this.observers = new Observers(heap);
    this.exchange = new Exchange(heap, this.description, (className, key) => this.methodOf(className, key));
    this.global = new GlobalObject(heap, this.exchange, (name) => this.globalNamed(name));
  }

  /** Starts what goes on whatever the program does. */
  start(): void {
    const { heap } = this;
    runImplicitCalls(heap, this.description.language.get('Symbol')!.statics);
    const error = dataObject(
      heap,
      undefined,
      heap.reason('foreign', 'it is used on an error that the platform may have thrown'),
      'Error',
    );
    heap.caught.add(error);
  }

  hasName(name: string): boolean {
    return this.names.has(name);
  }

  get platformObjects(): Values {
    return this.exchange.give('ob');
  }

  /** A symbol that the program cannot tell from a registered one whose text is not known. */
  get anySymbol(): Values {
    this.heap.registeredSymbols.add(this.heap.symbol(strings.registered('')));
    return this.heap.registeredSymbols;
  }

  storeOnPlatform(key: Key, values: Values): void {
    this.exchange.platform.store(key, values);
  }

  follow(object: AbstractObject, how: 'iterate' | 'await'): Values {
    return derive(this.heap, object.cell, how === 'await' ? followThenable : followIterable);
  }

  escape(values: Values, reason: Reason): void {
    this.unknown.escape(values, reason);
  }

  read(objects: Values, key: Key, spelling: Spelling): Values {
    return read(this.heap, objects, key, spelling);
  }

  write(objects: Values, key: Key, values: Values, spelling: Spelling): void {
    write(this.heap, objects, key, values, spelling);
  }

  prototypeOf(name: string): AbstractObject {
    const className = SAME_PROTOTYPE[name] ?? name;
    let prototype = this.prototypes.get(className);
    if (prototype) return prototype;
    const base = className === 'Object' ? null : this.prototypeOf(/.Error$/.test(className) ? 'Error' : 'Object');
    const { members } = this.description.language.get(className)!;
    prototype = new Builtin(this.heap, base, undefined, {
      names: () => ['constructor', ...members.keys()],
      valuesOf: (key) => this.memberOf(className, members, key),
      anyMember: CONTAINERS.has(className) ? () => this.functionFor(anyContainerMethod) : undefined,
    });
    this.prototypes.set(className, prototype);
    return prototype;
  }

  private modelOf(className: string): ClassModel {
    const { heap, observers } = this;
    if (className === 'JSON') return { statics: jsonModels(observers) };
    if (className === 'console') {
      const methods = [...this.description.language.get(className)!.statics.keys()];
      return { statics: Object.fromEntries(methods.map((name) => [name, consoleModel(observers, name)])) };
    }
    if (!className.endsWith('Error')) return own(CLASSES, className) ?? {};
    const behaviour = /^(Aggregate|Suppressed)/.test(className) ? COMPOUND_ERROR : ERROR;
    // It constructs with or without `new`.
    const call: Model = (made) => this.constructorOf(className).construct(made, this.constructorOf(className));
    const captureStackTrace: Model = (made) => write(heap, made.arg(0), heap.name('stack'), heap.anyString.cell);
    return { behaviour: { ...behaviour, call }, statics: { captureStackTrace, isError: number } };
  }

  private constructorOf(className: string): Builtin {
    let made = this.constructors.get(className);
    if (made) return made;
    const { statics } = this.description.language.get(className)!;
    const model = this.modelOf(className);
    made = new Builtin(this.heap, this.prototypeOf(model.behaviour ? 'Function' : 'Object'), model.behaviour, {
      names: () => statics.keys(),
      valuesOf: (key) => this.staticOf(className, model, statics, key),
    });
    this.constructors.set(className, made);
    return made;
  }

  private staticOf(className: string, model: ClassModel, statics: Members, key: ExactKey): Values | undefined {
    const { heap } = this;
    if (key.kind !== 'name') return undefined;
    const { name } = key;
    if (name === 'prototype') return this.prototypeOf(className).cell;
    if (className === 'Symbol' && statics.get(name)?.value) return heap.symbol(name).cell;
    const described = this.describe(own(model.statics, name), statics.get(name));
    if (described || this.hasMember('Function', name) || this.hasMember('Object', name)) return described;
    // It is newer than the description, or only one engine has it.
    if (
      className !== 'Symbol' &&
      heap.vocabulary.defined.has(name) &&
      !heap.environment.isInOpaqueCode(name) &&
      !heap.environment.isDeclared(`${className}Constructor`, name)
    )
      return undefined;
    return className === 'Symbol' ? heap.symbol(name).cell : this.unknown.cell;
  }

  private memberOf(className: string, members: Members, key: ExactKey): Values | undefined {
    const { heap } = this;
    const name = nameOf(key);
    if (name === undefined) return undefined;
    if (name === 'constructor') {
      const others = Object.keys(SAME_PROTOTYPE).filter((other) => SAME_PROTOTYPE[other] === className);
      return heap.constant(...[className, ...others].map((each) => this.constructorOf(each)));
    }
    // What these hold is stored on the instance.
    if (className.endsWith('Error') && /^(cause|errors|error|suppressed)$/.test(name))
      return members.has(name) ? heap.caught : undefined;
    if (className === 'Object' && /^__(define|lookup)[GS]etter__$/.test(name)) return this.unknown.cell;
    if (className === 'Function' && (name === 'prototype' || name === 'arguments' || name === 'caller'))
      return heap.nothing;
    const described = this.describe(own(own(CLASSES, className)?.members, name), members.get(name));
    if (described || key.kind !== 'name' || this.hasMember('Object', name)) return described;
    const { environment, vocabulary } = heap;
    const isAdded =
      className === 'Object'
        ? environment.isInOpaqueCode(name) && vocabulary.expects(name)
        : environment.isInOpaqueCode(name) || environment.isDeclared(className, name);
    return isAdded ? this.unknown.cell : undefined;
  }

  private hasMember(className: string, name: string): boolean {
    return this.description.language.get(className)!.members.has(name);
  }

  methodOf(className: string, key: ExactKey): Values | undefined {
    const model = own(own(CLASSES, className)?.members, nameOf(key) ?? '');
    return model && this.functionFor(model);
  }

  private describe(model: Model | undefined, member: Member | undefined): Values | undefined {
    if (model) return this.functionFor(model);
    if (!member) return undefined;
    if (!member.parameters) return this.exchange.give(member.value ?? '');
    const isPlain = !/[acjk]/.test([...member.parameters, member.rest].join(''));
    if (!this.functions.has(member)) {
      const bySignature: Model = (call, self) => this.exchange.call(member, call, self);
      this.functions.set(member, isPlain ? builtinFunction(this.heap, bySignature).cell : this.unknown.cell);
    }
    return this.functions.get(member);
  }

  private functionFor(model: Model): Values {
    if (!this.functions.has(model)) this.functions.set(model, builtinFunction(this.heap, model).cell);
    return this.functions.get(model)!;
  }

  private globalNamed(name: string): Values | undefined {
    if (this.description.language.has(name)) return this.constructorOf(name).cell;
    if (name === 'AsyncIterator') return this.constructorOf('Iterator').cell;
    const handles = this.exchange.give('no');
    const structuredClone: Model = (call) => {
      this.observers.cloned.take(call.arg(0), reasonOf(call, 'its object is cloned here'));
      this.exchange.take(call.arg(1), 'd', reasonOf(call, 'its object is handed to the platform here'));
      return call.arg(0);
    };
    const models: Models = {
      setTimeout: timer(2, handles),
      setInterval: timer(2, handles),
      setImmediate: timer(1, handles),
      queueMicrotask: timer(1, handles),
      structuredClone,
      eval: evaluateText,
    };
    const model = own(models, name);
    return model && this.functionFor(model);
  }
}
