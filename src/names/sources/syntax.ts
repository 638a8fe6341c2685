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
