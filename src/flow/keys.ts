// Reading and writing under a key that is a value: `o[key]`, `key in o`, `Reflect.get(o, key)`.
import type ts from 'typescript';
import { Cell } from './cell.js';
import { itemsOf, storeItems } from './items.js';
import { fixedUse, type Reason, type Use } from './member.js';
import { observe } from './observe.js';
import { DYNAMIC } from './parts.js';
import { readShape, writeShape } from './properties.js';
import { give, reachInto } from './reach.js';
import type { Shape, Slot } from './shape.js';

function useOf(key: Shape, node: ts.Node, keys: Cell): Use {
  const use = fixedUse(key.text!, node, 'data', 'a string names it here');
  use.reason!.trail.route = () => keys.routeOf(key);
  return use;
}

function unknownKey(node: ts.Node, receiver: Cell, shape: Shape): Reason {
  return {
    rule: 'data',
    trail: {
      node,
      text: 'its object is used here with a key that could be any name',
      route: () => receiver.routeOf(shape),
    },
  };
}

/** Each key that can name a property. An outside value can be any string. */
function eachKey(keys: Cell, callback: (key: Shape) => void): void {
  const { heap } = keys;
  const named = keys.once('keys', () => {
    const cell = new Cell(heap);
    keys.each((key) =>
      key.kind === 'key' ? key !== heap.unnamed && cell.add(key, keys) : key.kind === 'outside' && cell.add(heap.text),
    );
    return cell;
  });
  named.each(callback);
}

/** Calls back for what a shape and its bases define. */
export function eachDefinition(shape: Shape, callback: (slot: Slot) => void, seen = new Set<Shape>()): void {
  if (seen.has(shape)) return;
  seen.add(shape);
  shape.definitions.each(callback);
  shape.bases.each((base) => eachDefinition(base, callback, seen));
}

/** The values of all properties that a pattern matches, each of which then keeps its name. */
function matchingValues(shape: Shape, pattern: Shape, reason: Reason): Cell {
  return shape.cell.once(`matching ${pattern.id}`, () => {
    const values = new Cell(shape.heap);
    eachDefinition(shape, (slot) => {
      if (slot.name !== DYNAMIC && !pattern.matches!(slot.name)) return;
      slot.keep(reason);
      // Walking from any object to its class, and from there to everything, is not what a lookup is for.
      if (slot.name !== 'constructor' && slot.name !== 'prototype') slot.values.flowTo(values);
    });
    return values;
  });
}

export function readByKey(receiver: Cell, keys: Cell, node: ts.Node): Cell {
  const result = new Cell(receiver.heap);
  itemsOf(receiver).flowTo(result);
  eachKey(keys, (key) => {
    const use = key.matches ? undefined : useOf(key, node, keys);
    const values = receiver.once(key, () => {
      const found = new Cell(receiver.heap);
      receiver.each((shape) => {
        if (use) return readShape(shape, use, found, true);
        if (shape.kind === 'typed' && key === shape.heap.text)
          observe(shape.cell, 'keys', unknownKey(node, receiver, shape).trail);
        if (shape.kind === 'native') found.add(shape.heap.outside);
        if (shape.kind !== 'object') return;
        const matching = matchingValues(shape, key, unknownKey(node, receiver, shape));
        matching.flowTo(found);
        matching.once('this', () => matching.each((callee) => callee.thisValue?.add(shape)));
      });
      return found;
    });
    values.flowTo(result);
  });
  return result;
}

/** A write under an unknown key may define any property that is looked for on the object, now or later. */
export function writeMatching(shape: Shape, pattern: Shape, value: Cell, reason: Reason): void {
  const written = shape.cell.once(`write matching ${pattern.id}`, () => {
    const cell = new Cell(shape.heap);
    if (pattern !== shape.heap.anySymbol && pattern !== shape.heap.quoted) {
      const dynamic = shape.slot(DYNAMIC).define();
      dynamic.keep(reason);
      cell.flowTo(dynamic.values);
    }
    shape.slots.each((slot) => {
      if (!pattern.matches!(slot.name) || slot.name === 'constructor' || slot.name === 'prototype') return;
      slot.keep(reason);
      slot.mayBeDefined = true;
      cell.flowTo(slot.values);
    });
    // What a base defines can be overridden, or is a setter.
    eachDefinition(shape, (slot) => pattern.matches!(slot.name) && slot.keep(reason));
    return cell;
  });
  value.flowTo(written);
}

export function writeByKey(receiver: Cell, keys: Cell, value: Cell, node: ts.Node, mayBeIndex = true): void {
  if (mayBeIndex) storeItems(receiver, value, node);
  eachKey(keys, (key) => {
    const use = key.matches ? undefined : useOf(key, node, keys);
    const written = receiver.once(`write ${key.id}`, () => {
      const cell = new Cell(receiver.heap);
      receiver.each((shape) => {
        if (use) writeShape(shape, use, cell);
        else if (shape.kind === 'object') writeMatching(shape, key, cell, unknownKey(node, receiver, shape));
        else if (shape.kind === 'outside')
          give(cell, reachInto(shape), { node, text: 'it is stored here on an object from outside' });
      });
      return cell;
    });
    value.flowTo(written);
  });
}
