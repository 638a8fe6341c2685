// Values that share a generic container or function seem to come out of it mixed. Where a variable has gathered many
// shapes, its type sorts them again. Casts can make types lie, so a few shapes are always let in, and a shape is
// turned away only while it lacks what any use of the type would need.
import ts from '#typescript';
import { contentsOf, isCallable, isPrimitive } from '../surface/open-types.js';
import type { Heap } from './heap.js';
import type { Shape } from './shape.js';

export type Fit = (shape: Shape) => boolean;

const ANYTHING: Fit = () => true;
const BUILTINS: [RegExp, Shape['builtin']][] = [
  [/^(Readonly)?Array$/, 'Array'],
  [/^(Readonly|Weak)?Map$/, 'Map'],
  [/^(Readonly|Weak)?Set$/, 'Set'],
];

/** An instance of a class, whose members are all declared. */
function declaredType({ heap, node, builtin }: Shape): ts.Type | undefined {
  if (!node || builtin || !ts.isClassDeclaration(node)) return undefined;
  return heap.once(node, () => heap.checker.getTypeAtLocation(node));
}

function fitForObject(heap: Heap, type: ts.Type): Fit {
  const isPlain = (shape: Shape): boolean => !shape.builtin && !declaredType(shape);
  if (isCallable(type)) return (shape) => !!shape.invoke || shape.builtin === 'Function';
  if (contentsOf(heap.project, type)) {
    const builtin = heap.checker.isTupleType(type)
      ? 'Array'
      : BUILTINS.find(([pattern]) => pattern.test(type.symbol.name))?.[1];
    if (!builtin) return (shape) => shape.builtin !== 'Function';
    const method = builtin === 'Array' ? 'length' : 'has';
    return (shape) =>
      shape.builtin === builtin || (!shape.builtin && (shape.outerBases.length > 0 || shape.mayHave(method)));
  }
  const members = type
    .getProperties()
    .filter(({ name }) => !name.startsWith('__@') && !name.startsWith('#') && !(name in Object.prototype));
  const required = members.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)).map(({ name }) => name);
  if (!required.length) return ANYTHING;
  return (shape) => {
    const declared = declaredType(shape);
    if (declared) return required.every((name) => declared.getProperty(name) || shape.mayHave(name));
    if (shape.outerBases.length || (isPlain(shape) && !shape.definitions.elements.length)) return true;
    const prototype = shape.builtin && shape.builtin !== 'Iterator' ? globalThis[shape.builtin].prototype : {};
    if (shape.builtin)
      return (
        shape.builtin === 'Iterator' ||
        required.every((name) => name in prototype || name === 'prototype') ||
        required.some((name) => shape.mayHave(name))
      );
    return members.some(({ name }) => shape.mayHave(name));
  };
}

function fitFor(heap: Heap, type: ts.Type): Fit {
  if (type.isUnion()) {
    const fits = type.types.map((each) => fitOf(heap, each));
    return (shape) => fits.some((fit) => fit(shape));
  }
  if (isPrimitive(type)) return () => false;
  if (type.isIntersection())
    return type.types.some(isPrimitive) ? () => false : (shape) => type.types.some((each) => fitOf(heap, each)(shape));
  if (type.flags & ts.TypeFlags.Object) return fitForObject(heap, type);
  const constraint = type.flags & ts.TypeFlags.TypeParameter ? heap.checker.getBaseConstraintOfType(type) : undefined;
  return constraint && constraint !== type ? fitOf(heap, constraint) : ANYTHING;
}

export function fitOf(heap: Heap, type: ts.Type): Fit {
  const fits = heap.once('fits', () => new Map<ts.Type, Fit>());
  if (!fits.has(type)) fits.set(type, fitFor(heap, type));
  return fits.get(type)!;
}
