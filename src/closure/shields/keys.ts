// Closure misreads keys that are not written as plain names. It drops a class's accessor whose key is quoted or a number,
// takes 'constructor' for a method, and spells { __proto__ } out as if it set the prototype.
//
//   class A { get 'aria-label'() { … } }      →      class A { get ['aria-label']() { … } }
import { CLASSES, constantKey, plainKey } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

export function shieldKeys(shielding: Shielding): void {
  const { tree } = shielding;
  for (const { kind, key, computed } of tree.all('MethodDefinition')) {
    if (computed || key.type !== 'Literal' || kind === 'method') continue;
    if (kind === 'constructor') shielding.replace(key, ' constructor');
    else shielding.wrap(key, '[', ']');
  }
  for (const node of tree.all(...CLASSES)) {
    const hasUnknownSetter = node.body.body.some(
      (each) => 'kind' in each && each.kind === 'set' && each.static && !plainKey(each),
    );
    if (hasUnknownSetter && node.type === 'ClassExpression') shielding.shield(node);
    else if (hasUnknownSetter && node.id) shielding.mentionAfter(node, [node.id.name]);
  }
  for (const property of tree.all('Property')) {
    if (property.shorthand && plainKey(property)!.name === '__proto__') shielding.wrap(property, '["__proto__"]:');
  }
  // It drops a write to a literal that nothing reads, unless it knows the setter by name, and the first of two like keys.
  for (const literal of tree.all('ObjectExpression')) {
    const members = literal.properties.filter((each) => each.type === 'Property');
    const names = members.flatMap((member) => (member.kind === 'init' && constantKey(member)) || []);
    if (new Set(names).size < names.length || members.some((member) => member.kind === 'set' && !plainKey(member)))
      shielding.shield(literal);
  }
}
