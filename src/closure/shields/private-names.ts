// Closure rejects `#x`, so each becomes an external property, numbered by class.
//
//   class A { #x; get(o) { return o.#x; } }   →   class A { $private0; get(o) { $use(0, arguments); return $use(o, this).$private0; } }
//
// Closure moves code between functions, but `#x` can only be put back inside its class. A method that uses
// `arguments` is never inlined or made a function, and an expression that uses `this` never leaves its function.
import type * as estree from 'estree';
import { isInsideOptionalChain } from '../../link/positions.js';
import { enclosing, parentOf, type Node } from '../../link/tree.js';
import type { Hiding } from '../hiding.js';

function declarationOf(use: estree.PrivateIdentifier): [estree.ClassBody, Node] {
  for (let body = enclosing(use, ['ClassBody'])!; ; body = enclosing(body, ['ClassBody'])!) {
    const member = body.body.find(
      (each) => 'key' in each && each.key.type === 'PrivateIdentifier' && each.key.name === use.name,
    );
    if (member) return [body, member];
  }
}

/** Ties everything between a use and its class to the place where it stands. */
function anchor(hiding: Hiding, use: Node, body: estree.ClassBody, anchored: Set<Node>): void {
  for (let node = parentOf(use); node !== body && !anchored.has(node); node = parentOf(node)) {
    anchored.add(node);
    const parent = parentOf(node);
    const isMethod =
      parent.type === 'MethodDefinition' || (parent.type === 'Property' && (parent.method || parent.kind !== 'init'));
    if (node.type === 'FunctionExpression' && isMethod) hiding.mentionInBody(node, ['arguments']);
    else if (node.type === 'FunctionExpression' || node.type === 'ClassExpression') hiding.shield(node, 'this');
    else if (node.type === 'ObjectExpression' && hiding.tree.contains(node, 'FunctionExpression'))
      hiding.shield(node, 'this');
  }
}

export function hidePrivateNames(hiding: Hiding): void {
  const anchored = new Set<Node>();
  for (const use of hiding.tree.all('PrivateIdentifier')) {
    const [body, declaration] = declarationOf(use);
    const name = `${hiding.whole.markers.private}${declaration.start}`;
    const parent = parentOf(use);
    hiding.inventedNames.add(name);
    hiding.replace(use, parent.type === 'BinaryExpression' ? JSON.stringify(name) : name);
    if (parentOf(parent) === body) continue;
    anchor(hiding, use, body, anchored);
    let object = parent.type === 'BinaryExpression' ? parent.right : (parent as estree.MemberExpression).object;
    while (isInsideOptionalChain(object) && (object.type === 'MemberExpression' || object.type === 'CallExpression')) {
      object = object.type === 'MemberExpression' ? object.object : object.callee;
    }
    if (object.type !== 'ThisExpression' && object.type !== 'Super') hiding.shield(object, 'this');
  }
}
