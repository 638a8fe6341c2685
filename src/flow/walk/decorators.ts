// A decorator is called with what it decorates, and may replace it. A decorated member keeps its name, which the
// decorator is told.
import ts from '#typescript';
import { call, callable, withArguments } from '../calls.js';
import { Cell } from '../cell.js';
import { protocolUse } from '../member.js';
import { describe } from '../natives/objects.js';
import { read, writeShape } from '../properties.js';
import { give, Reach } from '../reach.js';
import type { Shape } from '../shape.js';
import { readKey, writeKey } from './accesses.js';
import { evaluate } from './expressions.js';
import type { Frame } from './frame.js';
import type { Declared } from './members.js';
import { valueOf } from './symbols.js';

function record({ heap }: Frame, node: ts.Node, fields: Record<string, Cell>): Cell {
  const shape = heap.object(node);
  for (const [name, value] of Object.entries(fields)) writeShape(shape, protocolUse(name, node), value);
  return shape.cell;
}

function contextFor(frame: Frame, node: ts.Node, constructor: Shape, owner: Shape, fields: Record<string, Cell>): Cell {
  const { heap } = frame;
  const initialisers = new Cell(heap);
  call(initialisers, { ...withArguments(heap, node, []), self: owner.selves, bindsSelf: true });
  const addInitializer = callable(heap, node, (made) => made.argument(0).flowTo(initialisers)).cell;
  const metadata = heap.once('metadata', () => heap.object(node)).cell;
  writeShape(constructor, protocolUse('@metadata', node), metadata);
  return record(frame, node, {
    ...fields,
    addInitializer,
    metadata,
    kind: heap.text.cell,
    static: heap.nothing,
    private: heap.nothing,
  });
}

/** With `emitDecoratorMetadata`, the classes that a decorated declaration's types name go to `Reflect.metadata`. */
function giveMetadata(frame: Frame, node: ts.Node): void {
  const { heap } = frame;
  const signatures = ts.isClassLike(node)
    ? node.members.filter(ts.isConstructorDeclaration)
    : [ts.isParameter(node) ? node.parent : node];
  const visit = (each: ts.Node): void => {
    const symbol = ts.isTypeReferenceNode(each) ? heap.checker.getSymbolAtLocation(each.typeName) : undefined;
    const classes = symbol ? valueOf(frame, symbol) : heap.nothing;
    give(classes, Reach.typed, { node: each, text: 'this type is recorded as metadata' });
    classes.each((shape) => shape.instance && heap.named.add(shape.node!));
    if (!ts.isBlock(each)) ts.forEachChild(each, visit);
  };
  signatures.forEach(visit);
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
    if (heap.project.program.getCompilerOptions().emitDecoratorMetadata) giveMetadata(frame, node);
    const trail = { node: decorator, text: 'a decorator from outside the build sees its class' };
    callees.each(({ kind }) => kind === 'outside' && give(target.cell, Reach.open, trail));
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
    isLegacy(frame) ? heap.nothing : contextFor(frame, decorator, constructor, constructor, { name: heap.text.cell }),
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
  const store = (value: Cell): void => writeKey(owner.cell, key, value, node);
  const field = (holder: Cell, fieldName: string): Cell => read(holder, protocolUse(fieldName, first));
  const descriptor = describe({ node: first }, values, store);
  const setOn = callable(heap, first, (made) => store(made.argument(1))).cell;
  const access = record(frame, first, { get: field(descriptor, 'get'), set: setOn, has: heap.nothing });
  const isMethod = ts.isMethodDeclaration(node);
  const decorated = isMethod
    ? values
    : ts.isAccessor(node)
      ? field(descriptor, ts.isGetAccessor(node) ? 'get' : 'set')
      : descriptor;
  const target = ts.isParameter(node) && ts.isConstructorDeclaration(node.parent) ? constructor : owner;
  const results = applyDecorators(frame, node, constructor, (decorator) =>
    isLegacy(frame)
      ? [target.cell, name, descriptor]
      : [decorated, contextFor(frame, decorator, constructor, owner, { name, access })],
  );
  if (ts.isParameter(node)) return;
  if (isMethod && !isLegacy(frame)) return store(results);

  // Getters, setters and initialisers are all taken as functions from the member's value to its value.
  const holders = heap.union(results, descriptor);
  const functions = heap.union(
    ...['get', 'set', 'init'].map((each) => field(holders, each)),
    isLegacy(frame) ? heap.nothing : results,
  );
  store(field(holders, 'value'));
  store(call(functions, { ...withArguments(heap, first, [values]), self: owner.selves, bindsSelf: true }));
}
