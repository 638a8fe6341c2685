// Values that come from outside. Such a value may be one of our own objects that left earlier, so a use of it can
// reach any of those: they form the pool.
import ts from '#typescript';
import { contentsOf, isOpen, isPrimitive, isReference } from '../surface/open-types.js';
import { Cell } from './cell.js';
import type { Heap } from './heap.js';
import { isMemberOfFunction, Member, type Use } from './member.js';
import { nativeMethodFor } from './natives/table.js';
import { give, Reach, reachInto, whenPublished } from './reach.js';
import { Feed, Shape, type Slot } from './shape.js';
import { standingOf } from './standing.js';

/** The slots of one name on all objects that have left. */
function pooledSlots(heap: Heap, name: string): Feed<Slot> {
  return heap.once(`pool ${name}`, () => new Feed<Slot>(heap));
}

export function joinPool(shape: Shape): void {
  shape.definitions.each((slot) => pooledSlots(shape.heap, slot.name).push(slot));
}

interface Channel {
  member: Member;
  values: Cell;
  written: Cell;
}

/** Leads to the pooled slots of a name. A use of a hidden member cannot mean a public one. */
function channel(heap: Heap, name: string, isHidden: boolean): Channel {
  return heap.once(`channel ${isHidden} ${name}`, () => {
    const made = { member: new Member(name), values: new Cell(heap), written: new Cell(heap) };
    if (isHidden) {
      made.written.flowTo(made.values);
      // What was put on a consumer's object under a hidden name is found there by any other use.
      heap.outside.slot(name).join(made.member);
      made.written.each(() => heap.outside.slot(name).define());
      pooledSlots(heap, name).push(Object.assign(heap.outside.slot(name), { values: made.values }));
    }
    pooledSlots(heap, name).each((slot) => {
      const { hiding, listed } = standingOf(heap, name, slot.declarations);
      // The values of a public member have left already, and come back as any outside value does.
      if (listed === 'declared' || (listed && !hiding && slot.shape !== heap.outside)) return;
      made.member.join(slot);
      slot.values.flowTo(made.values);
      made.written.flowTo(slot.values);
    });
    return made;
  });
}

/** Ties a use to the pool, and keeps its name unless no one outside can know it. Tells which it was. */
function connect(source: Shape, use: Use): { pool?: Channel; isHidden: boolean } {
  const { heap } = source;
  const { hiding, listed, isForeign } = standingOf(heap, use.name, use.declarations);
  const isHidden =
    (!!hiding && source === heap.outside) ||
    use.name.startsWith('#') ||
    (/^@\d/.test(use.name) && source !== heap.mixed);
  if (use.site) use.site.isReached = true;
  if (isHidden && use.site) use.site.isUsedOutside = true;
  if (!isHidden)
    use.site?.keep({
      rule: 'boundary',
      trail: {
        node: use.node,
        text:
          source === heap.data
            ? 'it is used here on parsed or untyped data'
            : 'it is used here on a value from outside',
      },
    });
  if (listed === 'declared' || isForeign || (source === heap.mixed && !isHidden) || source.kind === 'native')
    return { isHidden };
  const pool = channel(heap, use.name, isHidden);
  use.site?.join(pool.member);
  if (use.reason) pool.member.keep(use.reason);
  return { pool, isHidden };
}

/** `name` or `length`, read on what is surely a function, could be that of a lost one. */
function noteLostFunctionRead(heap: Heap, use: Use): void {
  const { name, node } = use;
  const receiver = ts.isPropertyAccessExpression(node.parent) ? node.parent.expression.getText() : '';
  const isOfClass = /\bconstructor\W*$/.test(receiver);
  if ((name !== 'name' && name !== 'length') || !(isOfClass || isMemberOfFunction(use))) return;
  if (name === 'name' && !isOfClass) heap.lostNameReads.add(node);
  heap.once(`lost ${name} ${isOfClass}`, () =>
    (isOfClass || name === 'length' ? heap.lost : heap.crowdedFunctions).each((shape) => {
      if (shape.builtin !== 'Function' || (isOfClass && !shape.instance)) return;
      if (name === 'length') heap.counted.add(shape.node!);
      else heap.named.add(shape.node!);
    }),
  );
}

export function readOutside(source: Shape, use: Use, result: Cell, isCalled: boolean): void {
  const { heap } = source;
  const { pool, isHidden } = connect(source, use);
  pool?.values.flowTo(result);
  if (pool && isCalled)
    pool.values.once('this', () =>
      pool.values.each((callee) => !ts.isClassElement(callee.node ?? use.node) && callee.thisValue?.add(heap.outside)),
    );
  if (isHidden)
    return use.name.startsWith('@') ? whenPublished(heap.key(use.name), () => result.add(source)) : undefined;
  if (source === heap.mixed) noteLostFunctionRead(heap, use);
  const native = nativeMethodFor(heap, use);
  if (native) result.add(native);
  else if (source !== heap.outside || !use.symbol) result.add(source);
  else
    take(
      heap,
      heap.checker.getTypeOfSymbol(use.symbol),
      standingOf(heap, use.name, use.declarations).isForeign,
      false,
    ).flowTo(result);
}

export function writeOutside(target: Shape, use: Use, value: Cell): void {
  const { heap } = target;
  const { pool, isHidden } = connect(target, use);
  if (pool) value.flowTo(pool.written);
  const trail = { node: use.node, text: 'it is stored here on an object from outside' };
  if (isHidden) {
    if (use.declarations.some(({ parent }) => ts.isInterfaceDeclaration(parent) || ts.isTypeLiteralNode(parent)))
      heap.data.slot(use.name).define().join(pool!.member);
    return use.name.startsWith('@')
      ? whenPublished(heap.key(use.name), () => give(value, Reach.typed, trail))
      : undefined;
  }
  const reach = (): Reach => {
    const { isForeign, listed } = standingOf(heap, use.name, use.declarations);
    if (isForeign || target !== heap.outside) return reachInto(target);
    return use.symbol && listed === 'declared' && !isOpen(heap.project, heap.checker.getTypeOfSymbol(use.symbol))
      ? Reach.typed
      : Reach.open;
  };
  give(value, reach, trail);
}

/** Whether a value of this type can be, or hold, an object that the sources describe. */
function mentionsSources(heap: Heap, type: ts.Type, depth = 0): boolean {
  if (type.isUnionOrIntersection()) return type.types.some((each) => mentionsSources(heap, each, depth));
  if (!(type.flags & ts.TypeFlags.Object) || type.getCallSignatures().length) return false;
  if (type.symbol?.declarations?.some((declaration) => heap.project.sources.has(declaration.getSourceFile())))
    return true;
  const parts = isReference(type) ? heap.checker.getTypeArguments(type) : (type.aliasTypeArguments ?? []);
  return depth < 3 && parts.some((part) => mentionsSources(heap, part, depth + 1));
}

/** One shape serves all instances of a generic type, since there may be no end to them. */
export function typedShapes(heap: Heap, type: ts.Type): Shape[] {
  if (type.isUnionOrIntersection()) return type.types.flatMap((each) => typedShapes(heap, each));
  const constraint = type.isTypeParameter() ? heap.checker.getBaseConstraintOfType(type) : undefined;
  if (constraint && constraint !== type) return typedShapes(heap, constraint);
  if (!mentionsSources(heap, type)) return [];
  const count = heap.once(type.symbol ?? 'tuples', () => ({ instances: new Set<ts.Type>() }));
  const isOurs = type.symbol?.declarations?.some((declaration) =>
    heap.project.sources.has(declaration.getSourceFile()),
  );
  const chosen =
    count.instances.has(type) || count.instances.size < (isOurs ? 4 : 2000) ? type : [...count.instances][0]!;
  count.instances.add(chosen);
  return [heap.once(chosen, () => Object.assign(new Shape(heap, 'typed'), { type: chosen }))];
}

function addKinds(heap: Heap, type: ts.Type, isForeign: boolean, cell: Cell): void {
  const constraint = type.flags & ts.TypeFlags.Instantiable ? heap.checker.getBaseConstraintOfType(type) : undefined;
  if (constraint && constraint !== type && !(constraint.flags & ts.TypeFlags.Any))
    return addKinds(heap, constraint, isForeign, cell);
  if (type.isUnion()) return type.types.forEach((each) => addKinds(heap, each, isForeign, cell));
  const primitive = type.isIntersection() ? type.types.find(isPrimitive) : undefined;
  if (primitive) return addKinds(heap, primitive, isForeign, cell);
  if (type.isStringLiteral()) heap.literal(type.value).flowTo(cell);
  else if (type.flags & ts.TypeFlags.StringLike) cell.add(heap.text);
  else if (type.flags & ts.TypeFlags.ESSymbolLike) cell.add(heap.anySymbol);
  else if (isPrimitive(type) && !(type.flags & ts.TypeFlags.Index)) return;
  else {
    const isAny = [type, ...(contentsOf(heap.project, type) ?? [])].some(
      ({ flags }) => flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown),
    );
    cell.add(isForeign && isAny ? heap.data : heap.outside);
  }
}

/** The values that outside code can supply for a type. */
export function take(heap: Heap, type: ts.Type, isForeign = false, withTypes = true): Cell {
  const known = heap.once(`take ${isForeign} ${withTypes}`, () => new Map<ts.Type, Cell>());
  if (known.has(type)) return known.get(type)!;
  const cell = new Cell(heap);
  addKinds(heap, type, isForeign, cell);
  if (withTypes) for (const shape of typedShapes(heap, type)) cell.add(shape);
  known.set(type, cell);
  return cell;
}

export function takeContents({ heap, type, cell }: Shape, only?: 'Promise'): Cell {
  if (only && !type!.symbol?.name.startsWith(only)) return heap.nothing;
  return cell.once('contents', () => {
    const types = contentsOf(heap.project, type!) ?? heap.checker.getIndexInfosOfType(type!).map((info) => info.type);
    return heap.union(...types.flatMap((each) => typedShapes(heap, each)).map((shape) => shape.cell));
  });
}

/** The objects of ours that have left, and that could be what a typed shape stands for. */
export function pooledShapes({ heap, type, cell }: Shape): Cell {
  return cell.once('pooled', () => {
    const shapes = new Cell(heap);
    const declared = type!.symbol?.declarations ?? [];
    const owner = declared.find(ts.isClassLike);
    if (owner) {
      const isConstructor = type!.getConstructSignatures().length > 0;
      const constructors = heap.constructorsOf(owner);
      constructors.each((made) => (isConstructor ? made : made.instance!).selves.each((shape) => shapes.add(shape)));
      return shapes;
    }
    if (contentsOf(heap.project, type!)) return shapes;
    const members = type!.getProperties();
    const required = members.filter((member) => !(member.flags & ts.SymbolFlags.Optional));
    const needed = required.map(({ name }) => name).filter((name) => !name.startsWith('__@'));
    for (const { name } of required.length ? required : members) {
      pooledSlots(heap, name).each(
        ({ shape }) => shape.kind === 'object' && needed.every((each) => shape.mayHave(each)) && shapes.add(shape),
      );
    }
    return shapes;
  });
}

export function readTyped(shape: Shape, use: Use, result: Cell): void {
  const { heap, type } = shape;
  if (use.name === 'constructor' || (use.name === 'name' && type!.getConstructSignatures().length)) {
    return pooledShapes(shape).each((ours) =>
      use.name === 'name' ? heap.named.add(ours.node!) : ours.slot(use.name).values.flowTo(result),
    );
  }
  const member = heap.checker.getPropertyOfType(type!, use.name);
  if (member) for (const each of typedShapes(heap, heap.checker.getTypeOfSymbol(member))) result.add(each);
}
