// Reading, writing and calling a property whose name is known.
import { Cell } from './cell.js';
import { isMemberOfFunction, Member, type Use } from './member.js';
import { nativeMember } from './natives/table.js';
import { readOutside, readTyped, writeOutside } from './outside.js';
import type { Shape, Slot } from './shape.js';

/** All uses of one property on one cell that the checker takes for the same. */
export interface Access {
  use: Use;
  /** The first site stands for the others, which are joined to it. */
  member: Member;
  cell: Cell;
}

const ON_OTHER_PRIMITIVES = new Set(
  [Number, BigInt, Boolean, Symbol].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype)),
);

/** Gives the slot that a use means on a shape, and ties their spellings together. */
export function slotFor(shape: Shape, use: Use): Slot {
  const slot = shape.slot(use.name, use.declarations);
  if (use.reason) slot.keep(use.reason);
  if (use.site) {
    use.site.join(slot);
    use.site.isReached = true;
  }
  return slot;
}

export function keepForPlatform({ site, node }: Use): void {
  site?.keep({ rule: 'foreign', trail: { node, text: 'it may be used here on a value of the platform' } });
}

function shared(receiver: Cell, kind: string, use: Use, connect: (cell: Cell) => void): Cell {
  const { heap } = receiver;
  if (!use.symbol && ON_OTHER_PRIMITIVES.has(use.name)) keepForPlatform(use);
  if (receiver === heap.nothing) return kind === 'write' ? new Cell(heap) : receiver;
  const accesses = receiver.once(`${kind} ${use.site ? '.' : '['}${use.name}`, () => new Map<unknown, Access>());
  let access = accesses.get(use.symbol);
  if (!access) {
    accesses.set(
      use.symbol,
      (access = {
        use,
        member: use.site ?? new Member(use.name),
        cell: new Cell(heap, undefined, use.symbol && (() => heap.checker.getTypeOfSymbol(use.symbol!))),
      }),
    );
    connect(access.cell);
  }
  if (use.site && use.site !== access.member) {
    use.site.join(access.member);
    use.site.isReached = true;
  }
  return access.cell;
}

/** Repeats a use on each outside or native object that a shape inherits from. */
function unlessCertain(slot: Slot, repeat: (base: Shape) => void): void {
  if (!slot.isCertain) slot.onOuterBases(repeat);
}

function noteFunctionRead({ heap, node }: Shape, slot: Slot, use: Use): void {
  if (!node || slot.isCertain) return;
  if (use.name === 'name') heap.named.add(node);
  else if (use.name === 'length') heap.counted.add(node);
  else if (use.name === 'toString' && isMemberOfFunction(use)) heap.sourceReads.add(use.node);
}

export function readShape(shape: Shape, use: Use, result: Cell, isCalled = false): void {
  const { heap } = shape;
  if (shape.kind === 'outside') return readOutside(shape, use, result, isCalled);
  if (shape.kind === 'typed') return readTyped(shape, use, result);
  if (shape.kind === 'key') {
    if (use.name in String.prototype || use.name === 'description') readOutside(heap.outside, use, result, isCalled);
    return;
  }
  if (shape.kind === 'native') return nativeMember(shape, use, result);
  const slot = slotFor(shape, use);
  slot.values.flowTo(result);
  if (isCalled) slot.values.once('this', () => slot.values.each((callee) => callee.thisValue?.add(shape)));
  if (shape.builtin === 'Function') noteFunctionRead(shape, slot, use);
  if (use.name === '__proto__') shape.bases.each((base) => result.add(base));
  if (!slot.isCertain) nativeMember(heap.native(`${shape.builtin ?? 'Object'}.prototype`), use, result);
  unlessCertain(slot, (base) => readShape(base, use, result, isCalled));
}

export function writeShape(shape: Shape, use: Use, value: Cell): void {
  if (shape.kind === 'outside' || shape.kind === 'native') return writeOutside(shape, use, value);
  if (shape.kind !== 'object') return;
  const slot = slotFor(shape, use).define();
  value.flowTo(slot.values);
  if (use.name === '__proto__') value.each((base) => shape.inherit(base));
  if (shape.builtin) nativeMember(shape.heap.native(`${shape.builtin}.prototype`), use, new Cell(shape.heap));
  unlessCertain(slot, (base) => base.kind === 'outside' && writeOutside(base, use, value));
}

export function read(receiver: Cell, use: Use): Cell {
  return shared(receiver, 'read', use, (result) => receiver.each((shape) => readShape(shape, use, result)));
}

/** Reads a property in order to call it, so that each function found gets its owner as `this`. */
export function readMethod(receiver: Cell, use: Use): Cell {
  return shared(receiver, 'call', use, (result) => receiver.each((shape) => readShape(shape, use, result, true)));
}

export function write(receiver: Cell, use: Use, value: Cell): void {
  value.flowTo(shared(receiver, 'write', use, (written) => receiver.each((shape) => writeShape(shape, use, written))));
}
