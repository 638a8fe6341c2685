// The members that a class or an object literal declares.
import ts from '#typescript';
import { invoke, withArguments } from '../calls.js';
import { Cell } from '../cell.js';
import { slotFor } from '../properties.js';
import type { Shape, Slot } from '../shape.js';
import { readKey, writeKey, type Key } from './accesses.js';
import type { Frame } from './frame.js';
import { makeFunction } from './functions.js';

export interface Declared {
  owner: Shape;
  key: Key;
  node: ts.Node;
  isCertain: boolean;
  isEnumerable: boolean;
}

export function declare({ owner, key, node, isCertain, isEnumerable }: Declared, value: Cell): Slot | undefined {
  if ('keys' in key) {
    // A symbol or a constant is one name, which a class's method does not show to `for…in`.
    key.keys.each(({ text }) => text !== undefined && (owner.slot(text).isEnumerable &&= isEnumerable));
  }
  if (!('use' in key) || key.use.name === '__proto__') return void writeKey(owner.cell, key, value, node);
  const isFirst = !owner.existingSlot(key.use.name)?.isDefined;
  const slot = slotFor(owner, key.use).define();
  if (isFirst) Object.assign(slot, { isCertain, isEnumerable });
  value.flowTo(slot.values);
  return slot;
}

/** A getter's results are its property's values, and a setter receives whatever that holds. */
export function declareMethod(
  frame: Frame,
  declared: Declared,
  node: ts.MethodDeclaration | ts.AccessorDeclaration,
  self?: Cell,
): Shape {
  const { heap } = frame;
  const method = makeFunction(frame, node, self);
  if (!self) declared.owner.selves.flowTo(method.thisValue!);
  if (ts.isMethodDeclaration(node)) {
    declare(declared, node.body ? method.cell : heap.nothing);
    return method;
  }
  const given = new Cell(heap);
  const made = withArguments(heap, node, [given]);
  invoke(method, made);
  const slot = declare(declared, made.result);
  if (ts.isSetAccessor(node)) {
    if (slot) slot.addSetter(given);
    else readKey(declared.owner.selves, declared.key).flowTo(given);
  }
  return method;
}
