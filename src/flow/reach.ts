// What happens to a value that leaves the program.
import ts from '#typescript';
import type { Trail } from '../surface/trail.js';
import { enclosingDeclare, isPrivate, isStripped } from '../surface/visibility.js';
import { invoke, withArguments } from './calls.js';
import { Cell } from './cell.js';
import type { Rule } from './member.js';
import { observe } from './observe.js';
import { joinPool, take } from './outside.js';
import { DYNAMIC, ITEMS, KEYS, STORED } from './parts.js';
import type { Shape, Slot } from './shape.js';
import { standingOf } from './standing.js';

/** Which members of a value the code that receives it may use. */
export const Reach = {
  /** A consumer, who has a type for it: the members that the surface names. */
  typed: 1,
  /** A consumer who has `any` or the like, or others' code through a type: all that is not private or internal. */
  open: 2,
  /** The platform or a dependency, as `any` or the like. */
  everything: 3,
  /** The program itself, where it is no longer followed. */
  lost: 4,
} as const;
export type Reach = (typeof Reach)[keyof typeof Reach];

/** `reach` may be a function, so that the checker is only asked where an object does leave. */
export function give(cell: Cell, reach: Reach | ((shape: Shape) => Reach), trail: Trail): void {
  if (cell === cell.heap.nothing) return;
  const exposeEach = (): void =>
    cell.each((shape) => {
      if (shape.kind === 'outside' || (shape.kind === 'key' && !shape.text?.startsWith('@'))) return;
      const wanted = typeof reach === 'function' ? reach(shape) : reach;
      if (shape.reach < wanted) expose(shape, wanted, { ...trail, route: () => cell.routeOf(shape) });
    });
  if (typeof reach === 'function') exposeEach();
  else cell.once(reach, exposeEach);
}

/** How far a value goes that is put into something from outside. */
export function reachInto(holder: Shape): Reach {
  return holder === holder.heap.mixed ? Reach.lost : Reach.open;
}

/** No signature mentions what is thrown, and any `catch` may receive it. */
export function throwValue(cell: Cell, node: ts.Node): void {
  cell.flowTo(cell.heap.thrown);
  give(cell, Reach.open, { node, text: 'a value is thrown here' });
}

function expose(shape: Shape, reach: Reach, trail: Trail): void {
  const isFirst = !shape.reach;
  shape.reach = reach;
  if (reach === Reach.lost) {
    shape.isLost = true;
    shape.heap.lost.push(shape);
  }
  if (shape.kind === 'typed' && reach >= Reach.everything) observe(shape.cell, 'deep', trail);
  if (shape.kind === 'key' && isFirst) published(shape).add(shape);
  if (shape.kind !== 'object') return;
  if (isFirst) joinPool(shape);
  shape.slots.each((slot) => exposeSlot(slot, reach, trail));
  shape.bases.each((base) => give(base.cell, reach, trail));
  if (reach === Reach.everything && shape.instance) shape.heap.shown.add(shape.node!);
  if (shape.invoke) exposeCalls(shape, reach, trail);
}

/** Holds a symbol once outside code has it. */
function published(symbol: Shape): Cell {
  return symbol.cell.once('published', () => new Cell(symbol.heap));
}

function exposeCalls(shape: Shape, reach: Reach, previous: Trail): void {
  const { heap, node, parameters } = shape;
  if (reach === Reach.lost) {
    const made = {
      ...withArguments(heap, node!, [], heap.mixed.cell),
      self: heap.mixed.cell,
      bindsSelf: !ts.isClassElement(node!),
    };
    invoke(shape, { ...made, form: shape.instance ? 'new' : 'call' });
    return give(made.result, reach, { node, text: 'this function returns it', previous });
  }
  const constructor = parameters?.[0]?.parent;
  const isHidden =
    constructor &&
    ts.isConstructorDeclaration(constructor) &&
    (isPrivate(constructor) || isStripped(heap.project, constructor));
  if (isHidden && reach < Reach.everything) return;
  const result = shape.cell.once('called', () => {
    const known = parameters?.filter((parameter) => !parameter.dotDotDotToken) ?? [];
    const args = known.map((parameter) => take(heap, heap.checker.getTypeAtLocation(parameter)));
    const made = withArguments(heap, node!, args, heap.outside.cell);
    invoke(shape, { ...made, form: shape.instance && ts.isClassLike(node!) ? 'new' : 'call' });
    if (!ts.isClassElement(node!)) shape.thisValue?.add(heap.outside);
    return made.result;
  });
  const resultReach = shape.instance ? reach : (Math.min(reach, Reach.open) as Reach);
  give(result, resultReach, { node, text: 'this function returns it', previous });
}

function isPart({ name }: Slot): boolean {
  return name === ITEMS || name === KEYS || name === DYNAMIC;
}

function exposeSlot(slot: Slot, reach: Reach, previous: Trail): void {
  const { shape, name, declarations, values } = slot;
  const { heap } = shape;
  const open = (rule: Rule, inner: Reach): void => {
    slot.keep({ rule, trail: previous });
    slot.mayBeDefined = true;
    if (name !== 'prototype') values.add(heap.outside);
    give(values, inner, {
      node: declarations[0] ?? shape.node,
      text: `its member \`${name}\` holds a further value`,
      previous,
    });
  };
  // Only its own class can use a `#name`, and uses on `mixed` find it in the pool.
  if (reach === Reach.lost && (!name.includes(' ') || !name.startsWith('#'))) {
    if (name !== 'constructor' && name !== 'prototype') values.add(heap.mixed);
    slot.keep({ rule: 'boundary', trail: previous });
    slot.mayBeDefined = true;
    return give(values, reach, previous);
  }
  if (name.startsWith('#')) {
    if (!isPart(slot)) return;
    give(values, reach, { node: shape.node, text: 'it holds further values', previous });
    if (shape.builtin === 'Promise' || shape.builtin === 'Iterator') return;
    values.add(heap.outside);
    if (shape.positions !== undefined) shape.slot(STORED).values.add(heap.outside);
    return;
  }
  if (name === 'constructor') return reach === Reach.everything ? give(values, Reach.open, previous) : undefined;
  if (name === 'prototype') return give(values, reach, previous);
  if (name.startsWith('@')) {
    const inner = Math.max(
      reach,
      (heap.surface.byName.get(name) ?? heap.surface.byName.get('@'))?.isOpen ? Reach.open : 0,
    ) as Reach;
    return whenPublished(heap.key(name), () =>
      open('public', /^@\d/.test(name) && reach === Reach.open && !heap.surface.byName.has('@') ? Reach.typed : inner),
    );
  }

  const { hiding, listed, isForeign, isRequested } = standingOf(heap, name, declarations);
  if (reach === Reach.everything) return open('boundary', slot.isEnumerable ? reach : Reach.open);
  // `declare` on a field keeps its spelling, and says nothing about who uses it.
  const isAskedFor =
    isRequested && listed !== 'declared' && !declarations.some((each) => enclosingDeclare(each) === each);
  if (isAskedFor) return open('requested', Reach.open);
  if (isForeign && slot.isDefined) return open('foreign', Reach.open);
  // A spread copies private members into a literal, where nothing hides them.
  if (hiding === 'internal' || (hiding === 'private' && !(slot.isDefined && ts.isObjectLiteralExpression(shape.node!))))
    return;
  if (listed === 'declared') return open('public', listedReach(slot));
  // A slot that only a use of some other class's member has made is not this object's business.
  const isStray =
    !slot.isDefined &&
    declarations.length > 0 &&
    declarations.every((each) => ts.isClassElement(each) && heap.project.sources.has(each.getSourceFile()));
  if (reach > Reach.typed && isStray) shape.definitions.each((defined) => defined === slot && open('boundary', reach));
  else if (reach > Reach.typed) open('boundary', reach);
  else if (listed || ALWAYS_USABLE.has(name)) open('public', listedReach(slot));
}

/** What the language calls on any value that it is handed. */
const ALWAYS_USABLE = new Set(['then', 'toJSON', 'next', 'return', 'throw', 'value', 'done']);

function listedReach({ shape, name, declarations }: Slot): Reach {
  const { byDeclaration, byName } = shape.heap.surface;
  const own = declarations.flatMap((declaration) => byDeclaration.get(declaration) ?? []);
  const isOpen = own.length ? own.some((member) => member.isOpen) : (byName.get(name)?.isOpen ?? name === 'toJSON');
  return isOpen ? Reach.open : Reach.typed;
}

/** Well-known and registered symbols are everyone's. One that the program makes is its own until it leaves. */
export function whenPublished(symbol: Shape, callback: () => void): void {
  if (/^@\d/.test(symbol.text!)) published(symbol).each(callback);
  else callback();
}
