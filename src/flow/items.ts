// What collections, iterators and promises hold.
import type ts from 'typescript';
import { call, callable, withArguments } from './calls.js';
import { Cell } from './cell.js';
import { protocolUse } from './member.js';
import { takeContents } from './outside.js';
import { ITEMS, KEYS, STORED } from './parts.js';
import { read, readMethod } from './properties.js';
import { give, reachInto, throwValue } from './reach.js';
import type { Shape } from './shape.js';

/** A cell that is filled from each shape of `source`, made once for each key. */
export function derive(source: Cell, key: string, fill: (shape: Shape, result: Cell) => void): Cell {
  const { heap } = source;
  if (source === heap.nothing) return source;
  return source.once(key, () => {
    const result = new Cell(heap);
    source.each((shape) => fill(shape, result));
    return result;
  });
}

function readPart(shape: Shape, part: string, result: Cell): void {
  if (shape.kind === 'object') {
    const slot = shape.slot(part);
    slot.values.flowTo(result);
    const fromOutside = (base: Shape): unknown => base.kind === 'outside' && result.add(base);
    slot.onOuterBases(fromOutside);
  } else if (shape.kind === 'typed') takeContents(shape).flowTo(result);
  else if (shape.kind === 'key') result.add(shape.heap.text);
  else if (shape.kind === 'outside') result.add(shape);
}

export function itemsOf(source: Cell, part: string = ITEMS): Cell {
  return derive(source, part, (shape, result) => readPart(shape, part, result));
}

export function storeItems(target: Cell, value: Cell, node: ts.Node, part: string = ITEMS): void {
  if (value === value.heap.nothing || target === value.heap.nothing) return;
  const stored = target.once(`store ${part}`, () => {
    const cell = new Cell(value.heap);
    target.each((shape) => {
      if (shape.kind === 'outside')
        give(cell, reachInto(shape), { node, text: 'it is put here into a collection from outside' });
      if (shape.kind !== 'object') return;
      cell.flowTo(shape.slot(part).define().values);
      if (shape.positions !== undefined) cell.flowTo(shape.slot(STORED).values);
    });
    return cell;
  });
  value.flowTo(stored);
}

function readPosition(shape: Shape, at: number, result: Cell): void {
  for (const part of [`#${at}`, STORED]) shape.slot(part).values.flowTo(result);
}

/** `source[at]` */
export function itemAt(source: Cell, at: number): Cell {
  return derive(source, `#${at}`, (shape, result) =>
    shape.positions === undefined ? readPart(shape, ITEMS, result) : readPosition(shape, at, result),
  );
}

/** What `[a, b] = source` binds at a position. */
export function elementAt(source: Cell, at: number, node: ts.Node): Cell {
  return derive(source, `element ${at}`, (shape, result) =>
    shape.positions === undefined ? iterate(shape.cell, node).flowTo(result) : readPosition(shape, at, result),
  );
}

export function entriesOf(map: Cell, node: ts.Node): Cell {
  return map.once('entries', () => map.heap.tuple(node, [itemsOf(map, KEYS), itemsOf(map)]).cell);
}

export function callMethod(receiver: Cell, name: string, node: ts.Node, ...args: Cell[]): Cell {
  return call(readMethod(receiver, protocolUse(name, node)), {
    ...withArguments(receiver.heap, node, args),
    self: receiver,
  });
}

/** The values that a loop or a spread takes from an iterable. One cell serves each shape, so that this ends. */
export function iterate(source: Cell, node: ts.Node): Cell {
  return derive(source, 'iterate', (shape, result) => {
    if (shape.builtin === 'Map') return entriesOf(shape.cell, shape.node ?? node).flowTo(result);
    if (shape.kind !== 'object' || (shape.builtin && shape.builtin !== 'Function'))
      return readPart(shape, ITEMS, result);
    if (source !== shape.cell) return iterate(shape.cell, node).flowTo(result);
    const iterators = shape.heap.union(
      callMethod(source, '@iterator', node),
      callMethod(source, '@asyncIterator', node),
    );
    iterators.each((iterator) => stepsOf(iterator, node).flowTo(result));
  });
}

/** The values that an iterator's `next` gives. */
export function stepsOf(iterator: Shape, node: ts.Node): Cell {
  return derive(iterator.cell, 'steps', (_, result) => {
    if (iterator.kind !== 'object' || iterator.builtin === 'Iterator') return readPart(iterator, ITEMS, result);
    const steps = awaited(
      iterator.heap.union(...['next', 'return', 'throw'].map((name) => callMethod(iterator.cell, name, node))),
      node,
    );
    read(steps, protocolUse('done', node));
    read(steps, protocolUse('value', node)).flowTo(result);
  });
}

/** The `resolve` and `reject` functions of a promise whose value is `settled`. */
export function settlers(settled: Cell, node: ts.Node): Cell[] {
  const { heap } = settled;
  const resolved = new Cell(heap);
  awaited(resolved, node).flowTo(settled);
  const resolve = callable(heap, node, (each) => each.argument(0).flowTo(resolved));
  const reject = heap.once('reject', () => callable(heap, node, (each) => throwValue(each.argument(0), each.node)));
  return [resolve.cell, reject.cell];
}

export function awaited(source: Cell, node: ts.Node): Cell {
  return derive(source, 'await', (shape, result) => {
    if (shape.builtin === 'Promise') return readPart(shape, ITEMS, result);
    if (shape.kind === 'typed') takeContents(shape, 'Promise').flowTo(result);
    result.add(shape, source);
    if (shape.kind !== 'object' || shape.builtin === 'Array') return;
    const settled = shape.cell.once('thenable', () => {
      const cell = new Cell(shape.heap);
      const then = shape.slot('then').values;
      then.each(() => then.once('called', () => callMethod(shape.cell, 'then', node, ...settlers(cell, node))));
      // A subclass of Promise holds its value as a promise does.
      const slot = shape.slot(ITEMS);
      const ifPromise = (base: Shape): unknown => base.text === 'Promise.prototype' && slot.values.flowTo(cell);
      slot.onOuterBases(ifPromise);
      return cell;
    });
    settled.flowTo(result);
  });
}
