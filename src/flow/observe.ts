// Operations that see an object's keys, or copy its properties.
import ts from '#typescript';
import type { Trail } from '../surface/trail.js';
import { call, withArguments } from './calls.js';
import { Cell } from './cell.js';
import { derive, itemsOf, storeItems } from './items.js';
import { eachDefinition, writeMatching } from './keys.js';
import type { Use } from './member.js';
import { pooledShapes, takeContents, typedShapes } from './outside.js';
import { DYNAMIC, ITEMS, KEYS } from './parts.js';
import { writeShape } from './properties.js';
import { give, reachInto } from './reach.js';
import type { Shape, Slot } from './shape.js';
import { standingOf } from './standing.js';

/**
 * `keys`: enumerable names. `all`: methods too. `json` and `deep`: the names of nested objects too. A number: as `deep`,
 * for that many further levels, as when Node prints an object.
 */
export type Sight = 'keys' | 'all' | 'json' | 'deep' | number;

const showsAll = (sight: Sight): boolean => sight === 'deep' || typeof sight === 'number';

/** What is seen of the objects inside. */
function inside(sight: Sight): Sight | undefined {
  if (typeof sight === 'number') return sight ? sight - 1 : undefined;
  return sight === 'json' || sight === 'deep' ? sight : undefined;
}

const isProperty = ({ name }: Slot): boolean => !name.startsWith('#');

function observeTyped(shape: Shape, sight: Sight, trail: Trail): void {
  const { heap, type } = shape;
  observe(pooledShapes(shape), sight, trail);
  const nested = inside(sight);
  if (nested === undefined) return;
  observe(takeContents(shape), nested, trail);
  if (sight === 'json' && type!.getProperty('toJSON')) return;
  for (const member of type!.getProperties()) {
    const isOurs =
      member.declarations?.every((declaration) => heap.project.sources.has(declaration.getSourceFile())) ?? true;
    for (const inner of isOurs ? typedShapes(heap, heap.checker.getTypeOfSymbol(member)) : [])
      observe(inner.cell, nested, trail);
  }
}

function observeShape(shape: Shape, sight: Sight, trail: Trail): void {
  if (shape.kind === 'typed') return observeTyped(shape, sight, trail);
  if (shape.kind !== 'object') return;
  const nested = inside(sight);
  if (showsAll(sight) && shape.builtin === 'Function') shape.heap.shown.add(shape.node!);
  if (sight === 'json') {
    const toJSON = shape.slot('toJSON');
    const own = derive(toJSON.values, 'ours', (callee, result) => callee.thisValue && result.add(callee));
    observe(
      call(own, {
        ...withArguments(shape.heap, trail.node!, [shape.heap.text.cell]),
        self: shape.cell,
        bindsSelf: true,
      }),
      sight,
      trail,
    );
    if (toJSON.isCertain || shape.builtin === 'Function' || shape.builtin === 'Map' || shape.builtin === 'Set') return;
  }
  eachDefinition(shape, (slot) => {
    if (showsAll(sight) && slot.name === 'constructor')
      slot.values.each(({ node }) => node && shape.heap.shown.add(node));
    if (!slot.isEnumerable && sight !== 'all') return;
    slot.keep({ rule: 'boundary', trail });
    const isShown = showsAll(sight)
      ? isProperty(slot) || [ITEMS, KEYS, DYNAMIC].includes(slot.name)
      : sight === 'json' && (/^[^#@]/.test(slot.name) || slot.name === ITEMS || slot.name === DYNAMIC);
    if (isShown && nested !== undefined)
      observe(slot.values, nested, {
        node: slot.declarations[0] ?? shape.node,
        text: isProperty(slot) ? `its member \`${slot.name}\` holds a further object` : 'it holds further objects',
        previous: trail,
      });
  });
  const throughCopies = (base: Shape): unknown => base.kind === 'typed' && observe(base.cell, sight, trail);
  shape.slot(ITEMS).onOuterBases(throughCopies);
}

export function observe(cell: Cell, sight: Sight, trail: Trail): void {
  if (cell === cell.heap.nothing) return;
  cell.once(`see ${sight}`, () =>
    cell.each((shape) =>
      shape.cell.once(`seen ${sight}`, () =>
        observeShape(shape, sight, { ...trail, route: () => cell.routeOf(shape) }),
      ),
    ),
  );
}

/** The values of an object's enumerable properties. Closure removes an unread field unless it is in a literal. */
export function valuesOf(source: Cell, node: ts.Node): Cell {
  const trail = { node, text: 'its values are listed here' };
  const values = derive(source, 'values', (shape, result) => {
    if (shape.kind === 'typed') observe(shape.cell, 'keys', trail);
    eachDefinition(shape, (slot) => {
      if (!slot.isEnumerable || (/^[#@]/.test(slot.name) && slot.name !== DYNAMIC)) return;
      if (!slot.isCertain || !slot.declarations.every(ts.isObjectLiteralElement))
        slot.keep({ rule: 'boundary', trail });
      slot.values.flowTo(result);
    });
  });
  return source.heap.union(values, itemsOf(source));
}

interface Copying {
  node: ts.Node;
  /** Names that the copy does not get from the source. */
  except?: ReadonlySet<string>;
}

/** An outside object may have any name that is not hidden from it. */
function copyFromOutside(source: Shape, target: Shape, { node, except }: Copying): void {
  const { heap } = target;
  target.inherit(source);
  if (source.kind !== 'outside') return;
  target.slots.each((slot) => {
    if (
      !isProperty(slot) ||
      slot.name.startsWith('@') ||
      slot.name === 'constructor' ||
      except?.has(slot.name) ||
      (!slot.isCertain && !slot.isDefined)
    )
      return;
    if (source === heap.outside && standingOf(heap, slot.name, slot.declarations).hiding) slot.isCertain = false;
    else {
      slot.keep({ rule: 'boundary', trail: { node, text: 'an object from outside is copied here onto its object' } });
      slot.values.add(source);
    }
  });
  eachDefinition(target, (slot) => slot.shape !== target && target.slot(slot.name, slot.declarations).define());
}

/** Spread, rest and `Object.assign`. The copy's names follow the source's, and neither has to be kept. */
export function copy(source: Cell, target: Shape, copying: Copying): void {
  const { node, except } = copying;
  source.each((shape) => {
    if (shape === target) return;
    if (target.kind === 'outside')
      return give(shape.cell, reachInto(target), { node, text: 'it is copied here onto an object from outside' });
    if (target.kind !== 'object') return;
    if (shape.kind === 'outside' || shape.kind === 'typed') return copyFromOutside(shape, target, copying);
    if (shape.kind !== 'object') return;
    const fromBase = (base: Shape): unknown => base.kind !== 'native' && copyFromOutside(base, target, copying);
    shape.slot(ITEMS).onOuterBases(fromBase);
    // A consumer may have set a public member that we never do.
    shape
      .slot(ITEMS)
      .values.each((item) => item.kind === 'outside' && shape.reach > 0 && !shape.builtin && target.inherit(item));
    eachDefinition(shape, (slot) => {
      if (slot.name === DYNAMIC) return writeMatching(target, shape.heap.text, slot.values, slot.reason!);
      if (!slot.isEnumerable || (!isProperty(slot) && slot.name !== ITEMS && slot.name !== KEYS)) return;
      // A name that is left out, or overridden, must be spelled alike on both sides.
      const use: Use = { name: slot.name, node, declarations: slot.declarations };
      if (!isProperty(slot)) return storeItems(target.cell, slot.values, node, slot.name);
      if (except?.has(slot.name)) return target.existingSlot(slot.name)?.join(slot);
      target.slot(slot.name, slot.declarations).join(slot);
      writeShape(target, use, shape.slot(slot.name, slot.declarations).values);
    });
  });
}
