import ts from '#typescript';

const { SyntaxKind } = ts;

/** The operators whose value is one of their operands. */
export const CHOOSING = [SyntaxKind.BarBarToken, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.QuestionQuestionToken];

export function isAssertion(node: ts.Node): node is ts.AssertionExpression {
  return ts.isAsExpression(node) || ts.isTypeAssertionExpression(node);
}

/** The expression inside any parentheses, assertions and `!`. */
export function innermost(node: ts.Expression): ts.Expression {
  const isWrapper =
    isAssertion(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node);
  return isWrapper ? innermost(node.expression) : node;
}

export function isNullish(type: ts.Type): boolean {
  return type.isUnion()
    ? type.types.every(isNullish)
    : !!(type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Never));
}

/** The checker goes through the whole of a literal again for each literal inside it. Written code stays far below this. */
const DEEPEST_LITERAL = 32;

export function isLiteralPart(node: ts.Node): boolean {
  const isLiteral = ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
  return isLiteral || ts.isPropertyAssignment(node) || ts.isSpreadAssignment(node);
}

export function isTooDeep(node: ts.Node): boolean {
  const reaches = (each: ts.Node, depth: number): boolean =>
    isLiteralPart(each) &&
    (depth > 2 * DEEPEST_LITERAL || !!ts.forEachChild(each, (child) => reaches(child, depth + 1)));
  return isLiteralPart(node) && ts.isExpression(node) && !isLiteralPart(node.parent) && reaches(node, 0);
}
