import type * as estree from 'estree';
import { plainKey, type Node } from '../../../syntax/tree.js';
import { copyFields, keyValue } from '../fields.js';
import { ANY_NUMBER, indexKey, INDEXES } from '../keys.js';
import { AbstractObject, Container } from '../objects.js';
import { setPrototypes } from '../properties.js';
import { iterate } from '../protocols.js';
import type { Values } from '../values.js';
import { isLoweredName } from '../vocabulary.js';
import { defineMember, keysOf } from './members.js';
import type { Walk } from './walk.js';

export function evaluateLiteral(walk: Walk, node: estree.Literal): Values {
  const { heap } = walk;
  if ('regex' in node) return walk.frame.once(node, () => new Container(heap, node, 'RegExp')).cell;
  if (typeof node.value === 'string') {
    const key = heap.tokens.keyOf(node.value);
    return (
      key.kind === 'name' && isLoweredName(node)
        ? keyValue(heap, key, heap.facts.site(node))
        : heap.tokens.string(node.value)
    ).cell;
  }
  return node.raw === 'null' ? heap.nothing : heap.tokens.number.cell;
}

export function evaluateArray(walk: Walk, node: estree.ArrayExpression): Values {
  const { heap } = walk;
  const array = walk.frame.once(node, () =>
    heap.allocator.allocate(node, 'Array', () => new Container(heap, node, 'Array'), Infinity),
  );
  let isTuple = node.elements.length <= INDEXES.length;
  node.elements.forEach((element, at) => {
    if (!element) return;
    isTuple &&= element.type !== 'SpreadElement';
    const values =
      element.type === 'SpreadElement' ? iterate(heap, walk.evaluate(element.argument)) : walk.evaluate(element);
    array.put(isTuple ? indexKey(at) : ANY_NUMBER, values);
  });
  return array.cell;
}

function setsPrototype(property: Node): boolean {
  if (property.type !== 'Property' || property.computed || property.shorthand || property.method) return false;
  return (
    property.kind === 'init' && (plainKey(property)?.name ?? (property.key as estree.Literal).value) === '__proto__'
  );
}

export function evaluateObject(walk: Walk, node: estree.ObjectExpression): Values {
  const { heap } = walk;
  const prototype = node.properties.some(setsPrototype) ? undefined : heap.library.prototypeOf('Object');
  const object = walk.frame.once(node, () =>
    heap.allocator.allocate(node, 'literal', () => new AbstractObject(heap, node, prototype), Infinity),
  );
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      const reason = heap.reason('boundary', 'keys that are not known are copied here', property);
      copyFields(heap, walk.evaluate(property.argument), object.cell, reason);
    } else if (setsPrototype(property)) setPrototypes(object, walk.evaluate(property.value));
    else {
      const keys = keysOf(walk, property);
      const isMethod = property.method || property.kind !== 'init';
      const values = isMethod
        ? walk.grammar.closure(walk, property.value as estree.Function, { object }).cell
        : walk.evaluate(property.value);
      defineMember(walk, object, property, keys, values);
    }
  }
  // A member that is deleted lets the prototype's show through.
  if (!prototype) for (const slot of object.slots.values()) slot.isFixed = false;
  return object.cell;
}
