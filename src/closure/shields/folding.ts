// Closure computes constant expressions with Java's library, which here and there gives another result:
//
//   'abc'.slice(0, undefined) → ''      Math.round(1e30) → 2 ** 63      +'7d' → 7      -7n % 3n → 2n
//
// Inlining can make any argument a constant, so these are left to the finishing minifier.
import type * as estree from 'estree';
import { convertingLiterals } from '../../syntax/conversions.js';
import { CLASSES, isCallee, isType, parentOf, plainKey, type Node } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

/** By name, with the position of the argument that Closure must not know. */
const MISCOMPUTED = new Map([
  ['slice', 1],
  ['substr', 1],
  ['substring', 1],
  ['split', 1],
  ['pow', 1],
  ['round', 0],
  ['parseFloat', 0],
  ['parseInt', 0],
]);

/** A number to only one of the two languages. */
const DISPUTED_NUMBER = /^\s*([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?[fd]|0[bo]\d+)\s*$/i;

function nameOf({ callee }: estree.CallExpression): string {
  if (callee.type === 'Identifier') return callee.name;
  if (callee.type !== 'MemberExpression') return '';
  return plainKey(callee)?.name ?? String((callee.property as estree.Literal).value);
}

/** Whether a literal stands for a value, and not for a key or a module. */
function isValue(literal: Node): boolean {
  const parent = parentOf(literal);
  if ('key' in parent && parent.key === literal) return false;
  return !/^(Import|Export(Named|All|Specifier))|^ExpressionStatement$|^TaggedTemplate/.test(parent.type);
}

function mayBeConstantArray({ risks }: Shielding, node: Node): boolean {
  return !risks.isPrimitive(node) && !(node.type === 'MemberExpression' && plainKey(node)?.name === 'length');
}

export function shieldFolding(shielding: Shielding): void {
  const { tree } = shielding;
  for (const call of tree.all('CallExpression')) {
    const at = MISCOMPUTED.get(nameOf(call));
    const argument = at === undefined ? undefined : call.arguments[at];
    if (argument && argument.type !== 'SpreadElement') shielding.shield(argument);
  }
  for (const literal of tree.all('Literal', 'TemplateLiteral')) {
    const text =
      literal.type === 'Literal' ? literal.value : !literal.expressions.length && literal.quasis[0]!.value.cooked;
    if (typeof text === 'string' && DISPUTED_NUMBER.test(text) && isValue(literal)) shielding.shield(literal);
  }
  if (shielding.whole.hasBigints) {
    for (const { operator, right } of tree.all('BinaryExpression', 'AssignmentExpression'))
      if (operator.startsWith('%')) shielding.shield(right);
  }
  for (const literal of convertingLiterals(tree, shielding.whole.markers.probe)) shielding.shield(literal);
  // Two constant arrays would be ordered as numbers, where the language orders them as text.
  for (const { operator, left, right } of tree.all('BinaryExpression')) {
    if (/^[<>]=?$/.test(operator) && [left, right].every((side) => mayBeConstantArray(shielding, side)))
      shielding.shield(left);
    // It would write `/a/instanceof RegExp`, with no space.
    if ('regex' in left) shielding.shield(left);
  }
  // It writes `extends a ? B : C` with no parentheses, when it has inlined the variable that stood there.
  for (const { superClass } of tree.all(...CLASSES)) {
    const isLocal = superClass && tree.variableOf(superClass)?.scope.variableScope.type === 'function';
    if (isLocal && !shielding.risks.isPresent(superClass)) shielding.shield(superClass);
  }
  // `[f][0]()` would become `f()`, which has no receiver.
  for (const member of tree.all('MemberExpression')) {
    if (
      isCallee(member) &&
      member.computed &&
      isType(member.property, ['Literal']) &&
      typeof member.property.value === 'number'
    )
      shielding.shield(member.property);
  }
}
