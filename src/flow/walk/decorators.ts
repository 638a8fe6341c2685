// A decorator is called with what it decorates, and may replace it. A decorated member keeps its name, which the
// decorator is told. Its values are treated as if they passed through outside code, which covers any replacement.
import ts from '#typescript';
import { call, callable, withArguments } from '../calls.js';
import { Cell } from '../cell.js';
import { protocolUse } from '../member.js';
import { read, writeShape } from '../properties.js';
import { give, Reach } from '../reach.js';
import type { Shape } from '../shape.js';
import { readKey, writeKey } from './accesses.js';
import { evaluate } from './expressions.js';
import type { Frame } from './frame.js';
import type { Declared } from './members.js';
import { derive } from '../items.js';

const ACCESS = ['value', 'get', 'set', 'init'];

function record({ heap }: Frame, node: ts.Node, fields: Record<string, Cell>): Cell {
  const shape = heap.object(node);
  for (const [name, value] of Object.entries(fields)) writeShape(shape, protocolUse(name, node), value);
  shape.inherit(heap.outside);
  return shape.cell;
}

function contextFor(frame: Frame, node: ts.Node, name: Cell, owner: Shape): Cell {
  const { heap } = frame;
  const initialisers = new Cell(heap);
  call(initialisers, { ...withArguments(heap, node, []), self: owner.selves, bindsSelf: true });
  const addInitializer = callable(heap, node, (made) => made.argument(0).flowTo(initialisers)).cell;
  return record(frame, node, { name, addInitializer });
}

function applyDecorators(
  frame: Frame,
  node: ts.HasDecorators,
  target: Shape,
  args: (decorator: ts.Decorator) => Cell[],
): Cell {
  const { heap } = frame;
  const results = (ts.getDecorators(node) ?? []).map((decorator) => {
    const callees = evaluate(frame, decorator.expression);
    const trail = { node: decorator, text: 'a decorator from outside the build sees its class' };
    callees.each(({ kind }) => kind === 'outside' && give(target.cell, Reach.foreign, trail));
    return call(callees, withArguments(heap, decorator, args(decorator)));
  });
  return heap.union(...results);
}

function isLegacy({ heap }: Frame): boolean {
  return !!heap.project.program.getCompilerOptions().experimentalDecorators;
}

/** Also serves a constructor's parameters. Returns what the decorators may put in the class's place. */
export function decorateClass(
  frame: Frame,
  node: ts.ClassLikeDeclaration | ts.ParameterDeclaration,
  constructor: Shape,
): Cell {
  const { heap } = frame;
  return applyDecorators(frame, node, constructor, (decorator) => [
    constructor.cell,
    isLegacy(frame) ? heap.nothing : contextFor(frame, decorator, heap.text.cell, constructor),
  ]);
}

export function decorateMember(
  frame: Frame,
  { owner, key }: Declared,
  constructor: Shape,
  node: ts.HasDecorators,
): void {
  const { heap } = frame;
  const [first] = ts.getDecorators(node) ?? [];
  if (!first) return;
  const trail = { node: first, text: 'this decorator is told its name' };
  if ('use' in key) key.use.site?.keep({ rule: 'data', trail });
  const name = 'use' in key ? heap.literal(key.use.name) : 'keys' in key ? key.keys : heap.nothing;
  const values = readKey(owner.selves, key);
  const accessors = (): Cell => record(frame, first, { value: values, get: heap.outside.cell, set: heap.outside.cell });
  const descriptor = accessors();
  const target = ts.isParameter(node) && ts.isConstructorDeclaration(node.parent) ? constructor : owner;
  const results = applyDecorators(frame, node, constructor, (decorator) =>
    isLegacy(frame)
      ? [target.cell, name, descriptor]
      : [
          ts.isMethodDeclaration(node) ? values : heap.union(descriptor, heap.outside.cell),
          contextFor(frame, decorator, name, owner),
        ],
  );
  if (ts.isParameter(node)) return;

  const holders = heap.union(results, descriptor);
  const replacements = heap.union(results, ...ACCESS.map((field) => read(holders, protocolUse(field, first))));
  const ours = derive(replacements, 'ours', (shape, result) => shape.kind === 'object' && result.add(shape));
  const computed = call(ours, { ...withArguments(heap, first, [values]), self: owner.selves, bindsSelf: true });
  give(values, Reach.typed, trail);
  writeKey(owner.cell, key, heap.union(replacements, computed, heap.outside.cell), node);
}
