import { parentOf, type Node } from './tree.js';

/** Whether an expression is the target of an assignment, an update or `delete`. */
export function isAssigned(node: Node): boolean {
  const parent = parentOf(node);
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'Property':
      return parent.value === node && parentOf(parent).type === 'ObjectPattern';
    default:
      return false;
  }
}

/** Whether a call put in place of this expression would become the thing that `new` constructs. */
export function startsConstructorPath(node: Node): boolean {
  let at = node;
  while (parentOf(at).type === 'MemberExpression' && parentOf(at).start === at.start) at = parentOf(at);
  const parent = parentOf(at);
  return parent.type === 'NewExpression' && parent.callee === at;
}

/** Whether `?.` to the left of this expression's end can skip what follows it. */
export function isInsideOptionalChain(node: Node): boolean {
  let at = node;
  for (let parent = parentOf(at); ; at = parent, parent = parentOf(at)) {
    const continues =
      (parent.type === 'MemberExpression' && parent.object === at) ||
      (parent.type === 'CallExpression' && parent.callee === at);
    if (!continues) return parent.type === 'ChainExpression';
  }
}
