import ts from '#typescript';
import { replacementsOf, type Call } from '../calls.js';
import { Cell } from '../cell.js';
import { awaited, storeItems } from '../items.js';
import { ITEMS } from '../parts.js';
import type { Shape } from '../shape.js';
import { bind } from './accesses.js';
import { evaluate } from './expressions.js';
import type { Frame } from './frame.js';
import { walkStatement } from './statements.js';

export type FunctionWithBody = ts.FunctionLikeDeclaration;

export interface Parameters {
  declarations: ts.ParameterDeclaration[];
  cells: Cell[];
  receive(made: Call): void;
}

/** Declares the parameters, and walks the body. `frame` is the function's own. */
export function walkFunction(outer: Frame, node: FunctionWithBody): Parameters {
  const { heap } = outer;
  const declarations = node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
  const cells = declarations.map(() => new Cell(heap));
  let all: Shape | undefined;
  const frame = ts.isArrowFunction(node)
    ? outer
    : { ...outer, arguments: () => (all ??= heap.container(node, 'Array')).cell };
  declarations.forEach((parameter, at) =>
    bind(frame, parameter, parameter.dotDotDotToken ? heap.container(parameter, 'Array', cells[at]!).cell : cells[at]!),
  );
  if (node.body && ts.isBlock(node.body)) walkStatement(frame, node.body);
  else if (node.body) evaluate(frame, node.body).flowTo(frame.returned);

  const receive = (made: Call): void => {
    declarations.forEach((parameter, at) => {
      for (const argument of parameter.dotDotDotToken ? made.argumentsFrom(at) : [made.argument(at)])
        argument.flowTo(cells[at]!);
    });
    if (all) for (const argument of made.argumentsFrom(0)) argument.flowTo(all.slot(ITEMS).values);
  };
  return { declarations, cells, receive };
}

/** What `new` makes of a plain function. */
function instanceOf(constructor: Shape): Shape {
  if (constructor.instance) return constructor.instance;
  const { heap, node } = constructor;
  const instance = (constructor.instance = heap.object(node!));
  constructor.slot('prototype').values.each((prototype) => instance.inherit(prototype));
  instance.selves.flowTo(constructor.thisValue!);
  return instance;
}

function addPrototype(constructor: Shape): void {
  constructor.slots.each((slot) => {
    if (slot.name !== 'prototype') return;
    const prototype = constructor.heap.object(constructor.node!);
    const back = prototype.slot('constructor').define();
    [slot.define().isEnumerable, back.isEnumerable] = [false, false];
    back.values.add(constructor);
    slot.values.add(prototype);
  });
}

/** `self` is given for a class's members, which share one `this`. */
export function makeFunction(outer: Frame, node: FunctionWithBody, self?: Cell): Shape {
  const { heap } = outer;
  const shape = heap.object(node, 'Function');
  const isAsync = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async;
  const isConstructible =
    (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) && !isAsync && !node.asteriskToken;
  if (!ts.isArrowFunction(node)) shape.thisValue = self ?? new Cell(heap);
  const returned = new Cell(
    heap,
    undefined,
    node.type && !isAsync && !node.asteriskToken ? () => heap.checker.getTypeFromTypeNode(node.type!) : undefined,
  );
  const generator = node.asteriskToken && heap.container(node, 'Iterator').cell;
  const newTarget = isConstructible ? shape.cell : outer.newTarget;
  const parameters = walkFunction(
    { ...outer, self: shape.thisValue ?? outer.self, returned, generator, newTarget },
    node,
  );
  const settled = isAsync ? awaited(returned, node) : returned;
  if (generator) storeItems(generator, settled, node);
  const result = generator ?? (isAsync ? heap.container(node, 'Promise', settled).cell : returned);

  if (isConstructible) addPrototype(shape);
  shape.parameters = parameters.declarations;
  shape.invoke = (made) => {
    parameters.receive(made);
    result.flowTo(made.form === 'super' ? replacementsOf(made.self) : made.result);
    if (isConstructible && made.form === 'new') made.result.add(instanceOf(shape));
    if (isConstructible && made.form === 'super') made.self.flowTo(shape.thisValue!);
  };
  return shape;
}
