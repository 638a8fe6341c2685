// Makes the built-in objects from their models. A member that is described and has no model is unknown code.
import { cached } from '../../../cached.js';
import type { Heap } from '../heap.js';
import type { ExactKey, VagueKey } from '../keys.js';
import { AbstractObject, Container, RecordOrArray } from '../objects.js';
import type { Value, Values } from '../values.js';
import { Builtin } from './builtin.js';
import { describeLibrary, type ClassNames } from './description.js';
import { GLOBAL_FUNCTIONS, GlobalObject } from './globals.js';
import type { ClassModel, Model } from './model.js';
import { MODELLED } from './modelled.js';
import { Serialisers } from './serialisers.js';

/** Booleans and bigints share the token of numbers, and so their prototype. */
const LIKE_NUMBERS = ['Number', 'Boolean', 'BigInt'];
/** The classes whose methods work on any receiver. */
const GENERIC = ['Object', 'Function', 'String', 'Symbol', 'Number'];
const NO_NAMES: ClassNames = { statics: {}, members: {} };

const own = <Entry>(table: Readonly<Record<string, Entry>> | undefined, name: string): Entry | undefined =>
  table && Object.hasOwn(table, name) ? table[name] : undefined;

const nameOf = (key: ExactKey): string =>
  key.kind === 'name' ? key.name : key.kind === 'symbol' ? `@${key.publicName}` : '';

const namesOf = (className: string): ClassNames => describeLibrary().classes[className] ?? NO_NAMES;

/** The methods of containers handle those that a model made, and what is not ours. */
function isModelled(value: Value): boolean {
  if (!(value instanceof AbstractObject) || !value.isOurs) return true;
  return value instanceof Container || value instanceof RecordOrArray;
}

/**
 * Stands for a method whose name is computed, and is unknown code. `list[key]` is nearly always an element, so this gets
 * to many places where no method does, and does nothing there on the program's own objects.
 */
const anyMethod: Model = (call) => {
  call.from(0);
  call.require(call.self, (value) =>
    value instanceof AbstractObject ? value.isOurs && !(value instanceof Container) : !value.mayBe('string'),
  );
  return call.heap.nothing;
};

export class StandardLibrary {
  /** The names of the modelled classes and of their members. */
  readonly names = new Set(['prototype', 'constructor', '__proto__']);
  readonly global: GlobalObject;
  readonly serialisers: Serialisers;
  private readonly prototypes = new Map<string, Builtin>();
  private readonly constructors = new Map<string, Builtin>();
  private readonly functions = new Map<object | undefined, Values>();
  private readonly methods = new Map<Model, Model>();

  constructor(private readonly heap: Heap) {
    for (const className of MODELLED.keys()) {
      const { statics, members } = namesOf(className);
      for (const name of [className, ...Object.keys({ ...statics, ...members })])
        if (!name.startsWith('@')) this.names.add(name);
    }
    this.global = new GlobalObject(heap, (name) => this.globalNamed(name));
    this.serialisers = new Serialisers(heap);
  }

  /** Whether the instances of a class inherit a member from its own `prototype`. */
  hasMember(className: string, key: ExactKey): boolean {
    return Object.hasOwn(namesOf(className).members, nameOf(key));
  }

  prototypeOf(name: string): AbstractObject {
    const className = LIKE_NUMBERS.includes(name) ? 'Number' : name;
    return cached(this.prototypes, className, () => {
      const isPlainPrototype = className === 'Object' || className === 'Function';
      const prototype = new Builtin(this.heap, className === 'Object' ? null : this.prototypeOf('Object'), {
        isPlainPrototype,
        valuesOf: (key) => this.memberOf(className, key),
        valuesOfAny: (key) => this.anyMemberOf(className, key),
      });
      prototype.isPrototype = true;
      return prototype;
    });
  }

  private constructorOf(className: string): Builtin {
    const { heap } = this;
    const { call, construct, members } = MODELLED.get(className)!;
    const isFunction = !!(call ?? members);
    return cached(
      this.constructors,
      className,
      () =>
        new Builtin(heap, this.prototypeOf(isFunction ? 'Function' : 'Object'), {
          isFunction,
          call,
          construct,
          valuesOf: (key) => this.staticOf(className, key),
          valuesOfAny: (key) => this.anyStaticOf(className, key),
          isOpen: namesOf(className) === NO_NAMES,
        }),
    );
  }

  private staticOf(className: string, key: ExactKey): Values | undefined {
    const { heap } = this;
    const [model, { statics }] = [MODELLED.get(className)!, namesOf(className)];
    if (key.kind !== 'name') return Object.hasOwn(statics, nameOf(key)) ? heap.unknown.cell : undefined;
    const { name } = key;
    if (name === 'prototype') return (model.members ? this.prototypeOf(className) : heap.unknown).cell;
    if (MODELLED.has(`${className}.${name}`)) return this.constructorOf(`${className}.${name}`).cell;
    const method = own(model.statics, name);
    if (method) return this.functionFor(method, own(statics, name));
    if (!Object.hasOwn(statics, name)) {
      if (this.hasMember('Object', key) || ((model.call ?? model.members) && this.hasMember('Function', key)))
        return undefined;
      // It is newer than the description of its class, unless it is one of the program's own.
      if (className !== 'Symbol' && statics !== NO_NAMES.statics && heap.vocabulary.defined.has(name)) return undefined;
    }
    if (className === 'Symbol' && name !== 'keyFor') return heap.tokens.symbol(name).cell;
    return this.propertyOf(model, name);
  }

  private memberOf(className: string, key: ExactKey): Values | undefined {
    const { heap } = this;
    const [model, name] = [MODELLED.get(className)!, nameOf(key)];
    if (name === 'constructor') {
      // A generator's is one of several that have no global name.
      if (className === 'Iterator') return heap.unknown.cell;
      const classes = className === 'Number' ? LIKE_NUMBERS : [className];
      return heap.constant(...classes.map((each) => this.constructorOf(each)));
    }
    // A function has these itself or not at all.
    if (className === 'Function' && /^(prototype|@metadata|@hasInstance)$/.test(name)) return undefined;
    const method = own(model.members, name);
    if (method)
      return this.functionFor(
        GENERIC.includes(className) ? method : this.onContainers(method),
        own(namesOf(className).members, name),
      );
    const mayHave =
      namesOf(className) === NO_NAMES
        ? key.kind === 'name' &&
          !this.hasMember('Object', key) &&
          (describeLibrary().platform.has(name) || !heap.vocabulary.defined.has(name))
        : this.hasMember(className, key);
    return mayHave ? this.propertyOf(model, name) : undefined;
  }

  private anyStaticOf(className: string, key: VagueKey): Values {
    const { heap } = this;
    const { anyFunction, members } = MODELLED.get(className)!;
    if (className === 'Symbol' || !(members ?? anyFunction)) return heap.unknown.cell;
    return heap.union(
      this.functionFor(key.isPiece ? anyFunction : (anyFunction ?? anyMethod)),
      heap.tokens.number.cell,
    );
  }

  private anyMemberOf(className: string, key: VagueKey): Values | undefined {
    const { heap } = this;
    // Every table of handlers has what all objects have, and a computed key is not meant for that.
    if (className === 'Object') return undefined;
    if (className === 'Function') {
      const names = ['call', 'apply', 'bind'].filter((name) => key.spells(name));
      return heap.union(...names.map((name) => this.memberOf(className, heap.tokens.name(name))!));
    }
    const { members, anyFunction = anyMethod } = MODELLED.get(className)!;
    const isSpelled = Object.keys({ ...namesOf(className).members, ...members }).some((name) => key.spells(name));
    return isSpelled ? heap.union(this.functionFor(anyFunction), heap.tokens.number.cell) : undefined;
  }

  private propertyOf({ numbers, strings, objects }: ClassModel, name: string): Values {
    const object = own(objects, name);
    if (object) return object(this.heap);
    const { tokens, unknown } = this.heap;
    return (numbers?.test(name) ? tokens.number : strings?.test(name) ? tokens.anyString : unknown).cell;
  }

  private onContainers(method: Model): Model {
    return cached(this.methods, method, () => (call) => (call.require(call.self, isModelled), method(call)));
  }

  /** With no model, it is a function of unknown code that has no members. */
  private functionFor(call: Model | undefined, arity?: number): Values {
    const make = (): Values =>
      new Builtin(this.heap, this.prototypeOf('Function'), { isFunction: true, call, arity }).cell;
    return cached(this.functions, call && this.heap.purpose(call, String(arity)), make);
  }

  private globalNamed(name: string): Values | undefined {
    if (MODELLED.has(name)) return this.constructorOf(name).cell;
    if (name === 'NaN' || name === 'Infinity') return this.heap.tokens.number.cell;
    const model = own(GLOBAL_FUNCTIONS, name);
    return model && this.functionFor(model);
  }
}
