// Closure takes reads, conversions and many calls of the platform to be free of effects. It drops one whose value it
// finds no use for, and moves one into a branch or out of a `try`. But each can throw, and a conversion can run code:
//
//   const compile = (text) => new RegExp(text);      →      const compile = (text) => $use(new RegExp(text));
import { errorsMatter, isInsideOptionalChain, isTried } from '../../syntax/positions.js';
import type { Risk } from '../../syntax/risks.js';
import {
  enclosing,
  isCallee,
  isType,
  parentOf,
  plainKey,
  type FunctionNode,
  type Node,
  type NodeOf,
  type Tree,
} from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

function matters({ whole }: Shielding, node: Node, risk: Risk): boolean {
  return errorsMatter(node) || (risk === 'conversion' && whole.convertsWithEffects);
}

/** An operand is computed wherever its operator is, so one shield around both is enough. */
function isOperandOf(node: Node, shielded: ReadonlySet<Node>): boolean {
  const parent = parentOf(node);
  if (!isType(parent, ['MemberExpression', 'BinaryExpression', 'UnaryExpression', 'TemplateLiteral'])) return false;
  if (parent.type === 'UnaryExpression' && !['+', '-', '~'].includes(parent.operator)) return false;
  return shielded.has(parent) || (parent.type !== 'MemberExpression' && isOperandOf(parent, shielded));
}

function shieldRisks(shielding: Shielding): void {
  const risky = new Set(shielding.risks.all().flatMap(([node, risk]) => (matters(shielding, node, risk) ? node : [])));
  for (const node of risky) if (!isOperandOf(node, risky) && !isInsideOptionalChain(node)) shielding.shield(node);
  for (const node of shielding.tree.all('ClassDeclaration')) {
    if (shielding.risks.of(node) && errorsMatter(node)) shielding.mentionAfter(node, [node.id.name]);
  }
}

/** The methods that Closure may find pure, by name. One with a statement that is there for its effect is not. */
export function findInertMethods(trees: Tree[]): Set<string> {
  const names = trees.flatMap((tree) =>
    methodsIn(tree).flatMap(([name, method]) => (tree.contains(method, 'ExpressionStatement') ? [] : name)),
  );
  return new Set(names);
}

/** A call is tried to see whether the receiver has the method. Made a function, the method would run on anything. */
export function findTriedMethods(trees: Tree[]): Set<string> {
  const callees = trees.flatMap((tree) =>
    tree.all('MemberExpression').filter((node) => isCallee(node) && isTried(node)),
  );
  return new Set(
    callees.flatMap((node) => (node.object.type === 'ThisExpression' ? [] : (plainKey(node)?.name ?? []))),
  );
}

function methodsIn(tree: Tree): [string, FunctionNode][] {
  return tree.all('FunctionExpression').flatMap((method): [string, FunctionNode][] => {
    const holder = parentOf(method);
    const isAccessor = 'kind' in holder && (holder.kind === 'get' || holder.kind === 'set');
    const name = plainKey(holder.type === 'AssignmentExpression' ? holder.left : holder)?.name;
    return name && !isAccessor ? [[name, method]] : [];
  });
}

/** A call fails if its receiver is missing. Closure forgets that once it has found the method pure, or made it a function. */
function shieldReceivers(shielding: Shielding): void {
  const { tree, whole, risks } = shielding;
  for (const call of tree.all('CallExpression')) {
    const { callee } = call;
    if (callee.type !== 'MemberExpression' || risks.isPresent(callee.object) || isInsideOptionalChain(call)) continue;
    const name = plainKey(callee)?.name ?? '';
    if (whole.placeholders.has(name) && whole.inertMethods.has(name) && matters(shielding, call, 'access'))
      shielding.shield(call);
  }
  // A method that mentions `arguments` stays a method. Any other fails on its own when it reads `this`.
  const usingThis = new Set(tree.all('ThisExpression', 'Super').map((node) => enclosing(node, ['FunctionExpression'])));
  for (const [name, method] of methodsIn(tree)) {
    const holder = parentOf(method);
    const isOnPrototype =
      holder.type === 'MethodDefinition'
        ? !holder.static
        : /\.prototype\./.test(tree.code.slice(holder.start, method.start));
    const mustStay = whole.triedMethods.has(name) || !usingThis.has(method as NodeOf<'FunctionExpression'>);
    if (isOnPrototype && whole.placeholders.has(name) && mustStay) shielding.mentionInBody(method, ['arguments']);
  }
}

/** A write throws if the object is frozen, or has only a getter. Closure removes one to a member that nothing reads. */
function shieldTriedWrites(shielding: Shielding): void {
  for (const write of shielding.tree.all('AssignmentExpression')) {
    if (write.left.type !== 'MemberExpression' || !isTried(write) || isType(write.left.object, ['Super'])) continue;
    shielding.shield(write.left.object);
  }
}

export function shieldErrors(shielding: Shielding): void {
  shieldRisks(shielding);
  shieldReceivers(shielding);
  shieldTriedWrites(shielding);
}
