// Closure looks for calls to tell where state can change. These are the places where it changes without one.
import type * as estree from 'estree';
import { isAssigned, isInsideOptionalChain } from '../../syntax/positions.js';
import { replacedInstances } from '../../syntax/risks.js';
import { enclosing, FUNCTIONS, isCallee, isType, parentOf, plainKey, type Node } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';
import { readAround } from './early-reads.js';

/** In `const before = n; await p; use(before)`, it would read `n` late, though a closure can change it meanwhile. */
function shieldCopies(shielding: Shielding): void {
  const { tree } = shielding;
  for (const pause of tree.all('AwaitExpression', 'YieldExpression')) shielding.shield(pause);
  for (const { references, scope } of tree.scopes.scopes.flatMap(({ variables }) => variables)) {
    const isOwn = (use: (typeof references)[number]): boolean => use.from.variableScope === scope.variableScope;
    if (references.every((use) => isOwn(use) || !use.isWrite())) continue;
    for (const use of references.filter((each) => isOwn(each) && each.isReadOnly())) {
      const node = use.identifier as estree.Identifier;
      const holder = enclosing(node, ['VariableDeclarator', 'AssignmentExpression', ...FUNCTIONS]);
      if (!holder || isType(holder, FUNCTIONS) || isCallee(node)) continue;
      shielding.shield(readAround(node));
    }
  }
}

/** It would also move a copy past a loop or a pattern, though the iterator behind it can change the original. */
function shieldIteration(shielding: Shielding): void {
  const { tree } = shielding;
  for (const loop of tree.all('ForOfStatement'))
    if (loop.await || loop.right.type !== 'ArrayExpression' || tree.contains(loop.left, 'ArrayPattern'))
      shielding.shield(loop.right);
  for (const pattern of tree.all('ArrayPattern')) {
    const holder = enclosing(pattern, [
      'VariableDeclarator',
      'AssignmentExpression',
      'ForOfStatement',
      'CatchClause',
      ...FUNCTIONS,
    ]);
    const value =
      holder?.type === 'VariableDeclarator' ? holder.init : holder?.type === 'AssignmentExpression' && holder.right;
    if (value && (value.type !== 'ArrayExpression' || parentOf(pattern) !== holder)) shielding.shield(value);
  }
}

/** A function that changes only its parameters is taken to have no effect when it is given no shared object. */
function shieldDefaults(shielding: Shielding): void {
  const isFresh = (node: Node): boolean =>
    isType(node, ['Literal', 'UnaryExpression', 'BinaryExpression', 'TemplateLiteral', ...FUNCTIONS]) ||
    /^(\{\s*\}|\[\s*\])$/.test(shielding.tree.textOf(node));
  for (const { params } of shielding.tree.all(...FUNCTIONS)) {
    for (const parameter of params)
      if (parameter.type === 'AssignmentPattern' && !isFresh(parameter.right)) shielding.shield(parameter.right);
  }
}

/** A member of `this` that nothing here defines is abstract or inherited, and other code may make it a getter. */
function shieldUndefinedMembers(shielding: Shielding): void {
  const { tree, whole } = shielding;
  const members = tree.all('MemberExpression');
  const definitions = [
    ...tree.all('PropertyDefinition', 'MethodDefinition', 'Property'),
    ...members.filter(isAssigned),
  ];
  const defined = new Set(['constructor', ...definitions.map((node) => plainKey(node)?.name)]);
  for (const member of members) {
    const name = plainKey(member)?.name;
    if (member.object.type !== 'ThisExpression' || !name || defined.has(name) || whole.placeholders.has(name)) continue;
    if (!isCallee(member) && !isInsideOptionalChain(member)) shielding.shield(member);
  }
}

export function shieldHiddenEffects(shielding: Shielding): void {
  shieldCopies(shielding);
  shieldIteration(shielding);
  shieldDefaults(shielding);
  shieldUndefinedMembers(shielding);
  if (shielding.whole.subclassesExist) for (const value of replacedInstances(shielding.tree)) shielding.shield(value);
}
