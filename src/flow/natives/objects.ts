import type ts from 'typescript';
import { call as callEach, callable, callBack, withArguments, type Call } from '../calls.js';
import { Cell } from '../cell.js';
import { derive, itemAt, itemsOf, iterate } from '../items.js';
import { eachDefinition, readByKey, writeByKey, writeMatching } from '../keys.js';
import { protocolUse } from '../member.js';
import { copy, observe, valuesOf, type Sight } from '../observe.js';
import { DYNAMIC, ITEMS } from '../parts.js';
import { read, readMethod, writeShape } from '../properties.js';
import { give, Reach } from '../reach.js';
import type { Shape } from '../shape.js';
import type { Model, Models } from './table.js';

const FLAGS = ['enumerable', 'configurable', 'writable'];

function seeKeys(call: Call, sight: Sight): void {
  observe(call.argument(0), sight, {
    node: call.node,
    text: sight === 'json' ? 'it is turned into JSON here' : 'its keys are listed here',
  });
}

function defineProperty(target: Cell, key: Cell, descriptor: Cell, node: ts.Node): void {
  const { heap } = target;
  const field = (name: string): Cell => read(descriptor, protocolUse(name, node));
  const selves = derive(target, 'selves', (shape, result) =>
    (shape.kind === 'object' ? shape.selves : shape.cell).flowTo(result),
  );
  const onSelves = (name: string, ...args: Cell[]): Cell =>
    callEach(field(name), { ...withArguments(heap, node, args), self: selves, bindsSelf: true, depth: 1 });
  FLAGS.forEach(field);
  writeByKey(target, key, heap.union(field('value'), onSelves('get')), node);
  field('set').each(() => descriptor.once(node, () => onSelves('set', readByKey(selves, key, node))));
}

function defineProperties(target: Cell, call: Call): Cell {
  const { heap } = target;
  const descriptors = call.argument(1);
  observe(descriptors, 'keys', { node: call.node, text: 'it describes properties here' });
  descriptors.each((shape) => {
    if (shape.kind === 'outside') defineProperty(target, heap.text.cell, shape.cell, call.node);
    eachDefinition(shape, ({ name, values }) =>
      defineProperty(
        target,
        name.startsWith('#') ? (name === DYNAMIC ? heap.text.cell : heap.nothing) : heap.key(name).cell,
        values,
        call.node,
      ),
    );
  });
  return target;
}

/** Accessors are described as if they held their values, which is how they are followed everywhere. */
export function describe({ node }: Pick<Call, 'node'>, values: Cell, store: (value: Cell) => void): Cell {
  const { heap } = values;
  const descriptor = heap.object(node);
  const get = callable(heap, node, (made) => values.flowTo(made.result));
  const written = new Cell(heap);
  const set = callable(heap, node, (made) => {
    made.argument(0).flowTo(written);
    written.once('stored', () => store(written));
  });
  const fields = {
    value: values,
    get: get.cell,
    set: set.cell,
    ...Object.fromEntries(FLAGS.map((name) => [name, heap.nothing])),
  };
  for (const [name, value] of Object.entries(fields)) writeShape(descriptor, protocolUse(name, node), value);
  return descriptor.cell;
}

function dictionary({ node }: Call, keys: Cell, values: Cell): Cell {
  const { cell } = keys.heap.object(node);
  writeByKey(cell, keys, values, node);
  return cell;
}

/** A Proxy's traps see every name as a string. Whatever they do not trap reaches the target. */
function proxy(call: Call): Cell {
  const { node, result } = call;
  const { heap } = result;
  const [target, handler] = [call.argument(0), call.argument(1)];
  const shape = heap.object(node);
  const [key, written] = [heap.union(heap.text.cell, heap.anySymbol.cell), new Cell(heap)];
  const trap = (name: string, ...args: Cell[]): Cell =>
    callEach(readMethod(handler, protocolUse(name, node)), {
      ...withArguments(heap, node, [target, ...args]),
      self: handler,
      depth: call.depth + 1,
    });
  const reason = { rule: 'boundary', trail: { node, text: 'this Proxy sees its name' } } as const;
  const found = trap('get', key, shape.cell);
  for (const pattern of [heap.text, heap.anySymbol]) writeMatching(shape, pattern, found, reason);
  found.flowTo(shape.slot(ITEMS).values);
  shape.definitions.each((slot) => slot.values.flowTo(written));
  trap('set', key, written, shape.cell);
  trap(
    'defineProperty',
    key,
    describe(call, written, () => {}),
  );
  for (const name of [
    'has',
    'deleteProperty',
    'ownKeys',
    'getPrototypeOf',
    'setPrototypeOf',
    'isExtensible',
    'preventExtensions',
  ])
    trap(name, key);
  for (const name of ['value', 'get', 'set', ...FLAGS])
    read(
      shape.cell.once('described', () => trap('getOwnPropertyDescriptor', key)),
      protocolUse(name, node),
    );
  const [selves, list] = [new Cell(heap), heap.container(node, 'Array')];
  const returned = heap.union(trap('apply', selves, list.cell), trap('construct', list.cell, shape.cell));
  shape.invoke = (made) => {
    made.self.flowTo(selves);
    for (const argument of made.argumentsFrom(0)) argument.flowTo(list.slot(ITEMS).values);
    returned.flowTo(made.result);
  };
  return heap.union(shape.cell, target);
}

function hasKey(target: Cell, key: Cell, { node }: Call): void {
  readByKey(target, key, node);
}

function setPrototype(target: Cell, prototype: Cell, node: ts.Node): Cell {
  const result = new Cell(target.heap);
  target.flowTo(result);
  target.each((shape) => {
    if (shape.kind === 'object') return prototype.each((base) => shape.inherit(base));
    if (shape.kind !== 'outside') return;
    // Data that is given our methods is one of our objects, with fields spelled elsewhere.
    give(prototype, Reach.everything, { node, text: 'it becomes the prototype of a value from outside here' });
    prototype.flowTo(result);
  });
  return result;
}

/** A class's instances and its prototype are one shape. */
function prototypeOf(target: Cell): Cell {
  return derive(target, 'prototype of', (shape: Shape, result) => {
    if (shape.kind !== 'object' || shape.existingSlot('constructor')?.isCertain) result.add(shape);
    shape.bases.each((base) => result.add(base));
    if (shape.builtin) result.add(shape.heap.native(`${shape.builtin}.prototype`));
  });
}

function reflectionModels(): Record<string, Model> {
  const list = (call: Call, ...contents: Cell[]): Cell =>
    call.result.heap.container(call.node, 'Array', ...contents).cell;
  return {
    defineProperty: (call) => (
      defineProperty(call.argument(0), call.argument(1), call.argument(2), call.node),
      call.argument(0)
    ),
    getOwnPropertyDescriptor: (call) =>
      describe(call, readByKey(call.argument(0), call.argument(1), call.node), (value) =>
        writeByKey(call.argument(0), call.argument(1), value, call.node),
      ),
    getPrototypeOf: (call) => prototypeOf(call.argument(0)),
    setPrototypeOf: (call) => setPrototype(call.argument(0), call.argument(1), call.node),
    'hasOwn has deleteProperty': (call) => hasKey(call.argument(0), call.argument(1), call),
    'freeze seal preventExtensions': (call) => call.argument(0),
    'is isFrozen isSealed isExtensible': () => {},
    keys: (call, heap) => (seeKeys(call, 'keys'), list(call, heap.text.cell)),
    getOwnPropertyNames: (call, heap) => (seeKeys(call, 'all'), list(call, heap.text.cell)),
    getOwnPropertySymbols: (call, heap) => list(call, heap.anySymbol.cell),
    ownKeys: (call, heap) => (seeKeys(call, 'all'), list(call, heap.text.cell, heap.anySymbol.cell)),
    values: (call) => list(call, valuesOf(call.argument(0), call.node)),
    entries: (call, heap) => (
      seeKeys(call, 'keys'),
      list(call, heap.tuple(call.node, [heap.text.cell, valuesOf(call.argument(0), call.node)]).cell)
    ),
  };
}

export function objectModels(): Models {
  const onBoth = Object.entries(reflectionModels()).flatMap(([names, model]) => [
    [`Object.${names}`, model],
    [`Reflect.${names}`, model],
  ]);
  return {
    ...Object.fromEntries(onBoth),
    Object: (call, heap) => heap.union(call.argument(0), heap.object(call.node).cell),
    'Object.assign': (call) => {
      const sources = call.result.heap.union(...call.argumentsFrom(1));
      call.argument(0).each((target) => copy(sources, target, { node: call.node }));
      return call.argument(0);
    },
    'Object.create': (call, heap) =>
      defineProperties(setPrototype(heap.object(call.node).cell, call.argument(0), call.node), call),
    'Object.defineProperties': (call) => defineProperties(call.argument(0), call),
    'Object.getOwnPropertyDescriptors': (call, heap) => {
      const keys = heap.union(heap.text.cell, heap.anySymbol.cell);
      return dictionary(
        call,
        keys,
        describe(call, readByKey(call.argument(0), keys, call.node), (value) =>
          writeByKey(call.argument(0), keys, value, call.node),
        ),
      );
    },
    'Object.fromEntries': (call) => {
      const entries = iterate(call.argument(0), call.node);
      return dictionary(call, itemAt(entries, 0), itemAt(entries, 1));
    },
    'Object.groupBy': (call, heap) => {
      const items = iterate(call.argument(0), call.node);
      return dictionary(call, callBack(call, 1, [items]), heap.container(call.node, 'Array', items).cell);
    },
    'Object.prototype.hasOwnProperty propertyIsEnumerable': (call) => hasKey(call.self, call.argument(0), call),
    'Object.prototype.isPrototypeOf': () => {},
    'Object.prototype.toString toLocaleString': (_, heap) => heap.text.cell,
    'Object.prototype.valueOf': (call) => call.self,
    'Reflect.get': (call) => readByKey(call.argument(0), call.argument(1), call.node),
    'Reflect.set': (call, heap) =>
      writeByKey(heap.union(call.argument(0), call.argument(3)), call.argument(1), call.argument(2), call.node),
    Proxy: proxy,
    // The copy has the same names as the original, so one shape stands for both.
    structuredClone: (call) => (read(call.argument(1), protocolUse('transfer', call.node)), call.argument(0)),
    'JSON.stringify': (call, heap) => {
      seeKeys(call, 'json');
      const values = new Cell(heap);
      call.argument(1).each((replacer) => {
        if (replacer.builtin === 'Array') return hasKey(call.argument(0), itemsOf(replacer.cell), call);
        values.once('replaced', () => {
          const replaced = callBack(call, 1, [heap.text.cell, values], values);
          for (const source of [call.argument(0), replaced, valuesOf(values, call.node)]) source.flowTo(values);
          observe(replaced, 'json', { node: call.node, text: 'it is turned into JSON here' });
        });
      });
      return heap.text.cell;
    },
    'JSON.parse': (call, heap) => {
      // What a reviver returns is put where only data is expected.
      const revived = callBack(call, 1, [heap.text.cell, heap.data.cell], heap.data.cell);
      give(revived, Reach.everything, { node: call.node, text: 'a reviver puts it into parsed data here' });
      return heap.data.cell;
    },
  };
}
