// Closure and the finishing minifier copy a constant string to each place that reads it, however long it is. Text that
// is built up in steps, as in `b = a + '…'; c = b + '…'`, is then written out once for each step.
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { parentOf, type Node, type Tree } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

/** Shorter strings are mostly tags, which fold away once they are inlined. */
const LONG_TEXT = 40;
/** A shield keeps a call from folding away, so an argument must be data rather than a message to get one. */
const LONG_ARGUMENT = 500;

/** The variables that start as a long constant string and are read more than once. */
export function repeatedTexts(tree: Tree): estree.VariableDeclarator[] {
  const lengths = new Map<Variable | undefined, number>();
  /** NaN where the value is no constant string. */
  const lengthOf = (node: Node): number => {
    if (node.type === 'Literal') return typeof node.value === 'string' ? node.value.length : NaN;
    if (node.type === 'BinaryExpression')
      return node.operator === '+' ? lengthOf(node.right) + lengthOf(node.left) : NaN;
    if (node.type !== 'TemplateLiteral') return lengths.get(tree.variableOf(node)) ?? NaN;
    const parts = [...node.quasis.map(({ value }) => value.raw.length), ...node.expressions.map(lengthOf)];
    return parts.reduce((sum, part) => sum + part);
  };
  return tree.all('VariableDeclarator').filter((declarator) => {
    const { id, init } = declarator;
    const length = init && id.type === 'Identifier' ? lengthOf(init) : NaN;
    if (Number.isNaN(length)) return false;
    const isRepeated = length >= LONG_TEXT && tree.variableOf(id)!.references.filter((use) => use.isRead()).length > 1;
    if (!isRepeated) lengths.set(tree.variableOf(id), length);
    return isRepeated;
  });
}

export function shieldTexts(shielding: Shielding): void {
  // The only argument that a parameter ever gets is copied to each read of it.
  for (const call of shielding.tree.all('CallExpression', 'NewExpression')) {
    const isText = (node: Node): boolean =>
      node.type === 'TemplateLiteral'
        ? node.expressions.length === 0
        : node.type === 'Literal' && typeof node.value === 'string';
    for (const node of call.arguments)
      if (isText(node) && node.end - node.start >= LONG_ARGUMENT) shielding.shield(node);
  }
  for (const declarator of repeatedTexts(shielding.tree)) {
    const declaration = parentOf(declarator) as estree.VariableDeclaration;
    shielding.tag(declaration.declarations.length === 1 ? declaration : declarator, 'noinline');
  }
}
