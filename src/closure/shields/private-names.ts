// Closure rejects `#x`, so each becomes an external property, numbered by class.
//
//   class A { #x; get(o) { return o.#x; } }   →   class A { $private0; get(o) { $use(0, arguments); return $use(o, this).$private0; } }
//
// Closure moves code between functions, but `#x` can only be put back inside its class. A method that uses
// `arguments` is never inlined or made a function, and an expression that uses `this` never leaves its function.
import type * as estree from 'estree';
import { isInsideOptionalChain } from '../../syntax/positions.js';
import { enclosing, parentOf, type Node } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

export function declarationOf(use: estree.PrivateIdentifier): Node {
  for (let body = enclosing(use, ['ClassBody'])!; ; body = enclosing(body, ['ClassBody'])!) {
    const member = body.body.find(
      (each) => 'key' in each && each.key.type === 'PrivateIdentifier' && each.key.name === use.name,
    );
    if (member) return member;
  }
}

/** Ties everything between a use and its class to the place where it stands. */
function anchor(shielding: Shielding, use: Node, body: estree.ClassBody, anchored: Set<Node>): void {
  for (let node = parentOf(use); node !== body && !anchored.has(node); node = parentOf(node)) {
    anchored.add(node);
    const parent = parentOf(node);
    const isMethod =
      parent.type === 'MethodDefinition' || (parent.type === 'Property' && (parent.method || parent.kind !== 'init'));
    if (node.type === 'FunctionExpression' && isMethod) shielding.mentionInBody(node, ['arguments']);
    else if (node.type === 'FunctionExpression' || node.type === 'ClassExpression') shielding.shield(node, 'this');
    else if (node.type === 'ObjectExpression' && shielding.tree.contains(node, 'FunctionExpression'))
      shielding.shield(node, 'this');
  }
}

export function shieldPrivateNames(shielding: Shielding): void {
  const anchored = new Set<Node>();
  for (const use of shielding.tree.all('PrivateIdentifier')) {
    const declaration = declarationOf(use);
    const body = parentOf(declaration) as estree.ClassBody;
    const name = `${shielding.whole.markers.private}${declaration.start}`;
    const parent = parentOf(use);
    shielding.inventedNames.add(name);
    shielding.replace(use, parent.type === 'BinaryExpression' ? JSON.stringify(name) : ` ${name}`);
    if (parentOf(parent) === body) continue;
    anchor(shielding, use, body, anchored);
    let object = parent.type === 'BinaryExpression' ? parent.right : (parent as estree.MemberExpression).object;
    while (isInsideOptionalChain(object) && (object.type === 'MemberExpression' || object.type === 'CallExpression')) {
      object = object.type === 'MemberExpression' ? object.object : object.callee;
    }
    if (object.type !== 'ThisExpression' && object.type !== 'Super') shielding.shield(object, 'this');
  }
}
