// Finds reads of an object under a key that was listed from that same object:
//
//   for (const key in source) use(source[key]);
//
// Such a key names a property that the object has, so the keys of other objects in the set read nothing from it.
import type * as estree from 'estree';
import { FUNCTIONS, isType, parentOf, plainKey, type Node } from '../../../syntax/tree.js';
import type { Binding, Unit } from './unit.js';

const LISTING_METHODS = new Set(['keys', 'getOwnPropertyNames']);
/** The methods of arrays that pass each element first. */
const VISITING_METHODS = new Set(['forEach', 'map', 'filter', 'some', 'every', 'flatMap', 'find']);

/** The `source` of `Object.keys(source)`. */
function listedBy(unit: Unit, node: Node): Node | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const { object } = node.callee;
  const isObject = object.type === 'Identifier' && object.name === 'Object' && !unit.bindingOf(object);
  return isObject && LISTING_METHODS.has(plainKey(node.callee)?.name ?? '') ? node.arguments[0] : undefined;
}

/** The expression whose keys a variable runs through. */
function sourceOf(unit: Unit, { variable }: Binding): Node | undefined {
  const [definition, ...others] = variable.defs;
  const writes = variable.references.filter((use) => use.isWrite()).length;
  if (!definition || others.length) return undefined;
  const node = definition.node as Node;
  if (isType(node, FUNCTIONS)) {
    const call = parentOf(node);
    const isVisitor =
      call.type === 'CallExpression' && call.arguments[0] === node && node.params[0] === definition.name && !writes;
    const callee = isVisitor && !(node.type === 'FunctionExpression' && node.id) ? call.callee : undefined;
    return callee?.type === 'MemberExpression' && VISITING_METHODS.has(plainKey(callee)?.name ?? '')
      ? listedBy(unit, callee.object)
      : undefined;
  }
  if (node.type !== 'VariableDeclarator' || node.id !== definition.name || writes !== 1) return undefined;
  const loop = parentOf(parentOf(node));
  if (!isType(loop, ['ForInStatement', 'ForOfStatement']) || loop.left !== parentOf(node)) return undefined;
  return loop.type === 'ForInStatement' ? loop.right : listedBy(unit, loop.right);
}

function isSameValue(unit: Unit, one: Node, other: Node, key: Binding): boolean {
  if (one.type === 'ThisExpression' && other.type === 'ThisExpression')
    return key.owner.type !== 'FunctionExpression' || key.variable.defs[0]!.type !== 'Parameter';
  const binding = one.type === 'Identifier' && other.type === 'Identifier' ? unit.bindingOf(one) : undefined;
  if (!binding || binding !== unit.bindingOf(other)) return false;
  const writes = binding.variable.references.filter((use) => use.isWrite());
  return (
    binding.isConstant ||
    (binding.isOwnerAssigned &&
      binding.owner === key.owner &&
      writes.every(({ identifier }) => (identifier as Node).end <= one.start))
  );
}

export function readsListedObject(unit: Unit, { object, property }: estree.MemberExpression): boolean {
  const key = property.type === 'Identifier' ? unit.bindingOf(property) : undefined;
  const source = key && sourceOf(unit, key);
  return !!source && isSameValue(unit, source, object, key);
}
