import { enclosing, FUNCTIONS, isCallee, isType, parentOf, type Node } from './tree.js';

const PATTERN_PARTS = ['ArrayPattern', 'ObjectPattern', 'Property', 'AssignmentPattern', 'RestElement'] as const;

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

/** Whether code runs as its module loads, and not when something is called or constructed. */
export function runsOnLoad(node: Node): boolean {
  const frame = enclosing(node, [...FUNCTIONS, 'PropertyDefinition']);
  return !frame || (frame.type === 'PropertyDefinition' && frame.static && runsOnLoad(frame));
}

/** Whether code is written inside a `try` that sees its errors. */
export function isTried(node: Node): boolean {
  for (let at = node, parent = parentOf(at); parent; at = parent, parent = parentOf(at)) {
    if (parent.type === 'TryStatement' && (parent.block === at || (parent.handler === at && parent.finalizer)))
      return true;
  }
  return false;
}

/** Whether an expression is a statement, also where a minifier has joined it to others with a comma, `&&` or `?:`. */
export function isUnused(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'SequenceExpression') return parent.expressions.at(-1) !== node || isUnused(parent);
  if (parent.type === 'LogicalExpression') return parent.right === node && isUnused(parent);
  if (parent.type === 'ConditionalExpression') return parent.test !== node && isUnused(parent);
  return parent.type === 'ExpressionStatement' || (parent.type === 'ForStatement' && parent.test !== node);
}

/**
 * Whether it counts as behaviour if this throws. Whoever calls a function may catch its errors. A module that throws as
 * it loads works for nobody, so there an unused value can go, unless it is tried or is a statement of its own.
 */
export function errorsMatter(node: Node): boolean {
  return !runsOnLoad(node) || isTried(node) || isUnused(node);
}

/** The declarator, assignment, loop, function or `catch` that a pattern belongs to. */
export function holderOfPattern(pattern: Node): Node {
  let holder = parentOf(pattern);
  while (isType(holder, PATTERN_PARTS)) holder = parentOf(holder);
  return holder;
}

/** Whether a pattern declares variables, and does not assign to existing places. */
export function declaresNames(pattern: Node): boolean {
  return !isType(holderOfPattern(pattern), ['AssignmentExpression', 'ForOfStatement', 'ForInStatement']);
}

/** Whether an identifier or a member expression gives its value, where any other expression could stand as well. */
export function isPlainRead(node: Node): boolean {
  return !isAssigned(node) && !isCallee(node) && !isInsideOptionalChain(node);
}
