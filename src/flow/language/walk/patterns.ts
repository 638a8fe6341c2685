import type * as estree from 'estree';
import type { Node } from '../../../syntax/tree.js';
import { copyFields } from '../fields.js';
import { ANY_NUMBER, indexKey, type Key } from '../keys.js';
import { AbstractObject, Container } from '../objects.js';
import { read, write } from '../properties.js';
import { derive } from '../derived.js';
import { containerOf, iterate } from '../protocols.js';
import type { Value, Values } from '../values.js';
import { keysOf, readMember, staticKey, writeMember } from './members.js';
import type { Walk } from './walk.js';

function isPlainArray(value: Value): boolean {
  return value instanceof Container && value.kind === 'Array';
}

const keepPlainArrays = (value: Value, to: Values): void => void (isPlainArray(value) && to.add(value));
const dropPlainArrays = (value: Value, to: Values): void => void (isPlainArray(value) || to.add(value));

function bindArray(walk: Walk, pattern: estree.ArrayPattern, values: Values): void {
  const { heap } = walk;
  const arrays = derive(heap, values, keepPlainArrays);
  const others = iterate(heap, derive(heap, values, dropPlainArrays));
  pattern.elements.forEach((element, at) => {
    if (!element) return;
    if (element.type !== 'RestElement') return walk.bind(element, heap.union(read(heap, arrays, indexKey(at)), others));
    const rest = walk.frame.once(element, () => containerOf(heap, element, 'Array', heap.nothing));
    rest.put(ANY_NUMBER, iterate(heap, values));
    walk.bind(element.argument, rest.cell);
  });
}

function bindObject(walk: Walk, pattern: estree.ObjectPattern, values: Values): void {
  const { heap } = walk;
  const taken: Key[] = [];
  for (const property of pattern.properties) {
    if (property.type === 'Property') {
      taken.push(...((staticKey(walk, property)?.slice(0, 1) as Key[] | undefined) ?? []));
      walk.bind(property.value, readMember(walk, values, property));
    } else {
      const rest = walk.frame.once(
        property,
        () => new AbstractObject(heap, property, heap.library.prototypeOf('Object')),
      );
      copyFields(
        heap,
        values,
        rest.cell,
        heap.reason('boundary', 'keys that are not known are copied here', property),
        taken,
      );
      walk.bind(property.argument, rest.cell);
    }
  }
}

/** The objects that an assignment to a member changes. */
export function ownersOf(walk: Walk, { object }: estree.MemberExpression): Values {
  return object.type === 'Super' ? walk.frame.owner.receiver : walk.evaluate(object);
}

export function bind(walk: Walk, target: Node, values: Values): void {
  const { heap } = walk;
  switch (target.type) {
    case 'Identifier': {
      const binding = walk.unit.bindingOf(target);
      if (binding) return walk.locals.assign(binding, values);
      return write(heap, heap.library.global.cell, heap.tokens.name(target.name), values);
    }
    case 'MemberExpression': {
      const owners = ownersOf(walk, target);
      return writeMember(walk, target, owners, keysOf(walk, target), values);
    }
    case 'AssignmentPattern': {
      let fallback = heap.nothing;
      walk.locals.maybe(() => void (fallback = walk.evaluate(target.right)));
      return bind(walk, target.left, heap.union(values, fallback));
    }
    case 'ArrayPattern':
      return bindArray(walk, target, values);
    case 'ObjectPattern':
      return bindObject(walk, target, values);
    case 'VariableDeclaration':
      return bind(walk, target.declarations[0]!.id, values);
    default:
      throw new Error(`cannot assign to ${target.type}`);
  }
}
