// Rollup, Closure and the finishing minifier all turn an object literal into "[object Object]" or NaN, whatever its
// methods. One that converts itself has to pass through a call that none of them knows.
import type * as estree from 'estree';
import { FUNCTIONS, isType, parentOf, plainKey, type Node, type Tree } from './tree.js';

const CONVERSIONS = new Set(['toString', 'valueOf']);
const EFFECTS = ['CallExpression', 'AssignmentExpression', 'UpdateExpression', 'ThrowStatement'] as const;

type Keyed = estree.Property | estree.MethodDefinition | estree.PropertyDefinition | estree.MemberExpression;

function nameOf(node: Keyed): string {
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  if (key.type === 'MemberExpression') return `Symbol.${plainKey(key)?.name}`;
  return plainKey(node)?.name ?? String((key as estree.Literal).value);
}

const isConversion = (node: Keyed): boolean => CONVERSIONS.has(nameOf(node)) || nameOf(node) === 'Symbol.toPrimitive';

/** The object literals that convert themselves, and are not yet the argument of `marker`. */
export function convertingLiterals(tree: Tree, marker: string): Node[] {
  const converts = (property: estree.Property | estree.SpreadElement): boolean =>
    property.type === 'Property' &&
    (property.value as estree.Literal).value !== null &&
    (isConversion(property) || ['__proto__', 'Symbol.toStringTag'].includes(nameOf(property)));
  return tree.all('ObjectExpression').filter((literal) => {
    const parent = parentOf(literal);
    const isMarked = parent.type === 'CallExpression' && (parent.callee as estree.Identifier).name === marker;
    return !isMarked && literal.properties.some(converts);
  });
}

/** Whether the code defines a conversion that may change state or throw. */
export function convertsWithEffects(tree: Tree): boolean {
  const hasEffects = (value: Node | null | undefined): boolean =>
    !!value && (!isType(value, FUNCTIONS) || EFFECTS.some((type) => tree.contains(value, type)));
  const members = tree.all('Property', 'MethodDefinition', 'PropertyDefinition');
  return (
    members.some((member) => isConversion(member) && hasEffects(member.value)) ||
    tree
      .all('AssignmentExpression')
      .some(({ left, right }) => left.type === 'MemberExpression' && isConversion(left) && hasEffects(right))
  );
}
