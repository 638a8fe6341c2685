// Rollup, Closure and the minifier each drop an unused value that the platform computes. One that the author leaves
// unused is there to throw, or to advance something, so it passes through a call that none of them knows:
//
//   try { decodeURI(text); } catch { … }      →      try { $probe(decodeURI(text)); } catch { … }
import ts from '#typescript';
import { isPrimitive } from '../surface/open-types.js';
import { bottomUp, inPlaceOf } from './rewrite.js';

const { factory } = ts;
const { LessThanToken, LessThanEqualsToken, GreaterThanToken, GreaterThanEqualsToken } = ts.SyntaxKind;
const ORDERINGS = new Set([LessThanToken, LessThanEqualsToken, GreaterThanToken, GreaterThanEqualsToken]);

function isPlatformCall(node: ts.Expression): boolean {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return false;
  let root: ts.Expression = node.expression;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  return ts.isIdentifier(root) ? root.text in globalThis : ts.isLiteralExpression(root);
}

function isProbe(node: ts.Expression): boolean {
  if (ts.isVoidExpression(node) || ts.isParenthesizedExpression(node)) return isProbe(node.expression);
  return (
    isPlatformCall(node) ||
    ts.isNewExpression(node) ||
    ts.isClassExpression(node) ||
    ts.isTemplateExpression(node) ||
    ts.isArrayLiteralExpression(node)
  );
}

/** The nearest `try` block or function. What a module does as it loads is left open to tree shaking. */
function frameOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => ts.isFunctionLike(each) || ts.isTryStatement(each));
}

function isTried(node: ts.Node): boolean {
  return frameOf(node)?.kind === ts.SyntaxKind.TryStatement;
}

/** Closure orders two constant arrays as numbers, where the language orders them as text. */
function ordersObjects(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (!ts.isBinaryExpression(node) || !ORDERINGS.has(node.operatorToken.kind)) return false;
  const mayBeObject = (operand: ts.Expression): boolean => {
    const type = checker.getTypeAtLocation(operand);
    return !(type.isUnion() ? type.types : [type]).every(isPrimitive);
  };
  return mayBeObject(node.left) && mayBeObject(node.right);
}

export function markProbes(checker: ts.TypeChecker, marker: string): ts.TransformerFactory<ts.SourceFile> {
  const marked = (value: ts.Expression): ts.Expression =>
    inPlaceOf(factory.createCallExpression(factory.createIdentifier(marker), undefined, [value]), value);
  return bottomUp((node, original) => {
    if (ts.isExpressionStatement(node) && isProbe(node.expression) && frameOf(original)) {
      const { expression } = node;
      const value = ts.isVoidExpression(expression) ? expression.expression : expression;
      return factory.updateExpressionStatement(node, marked(value));
    }
    if (ts.isBinaryExpression(node) && ordersObjects(checker, original))
      return factory.updateBinaryExpression(node, marked(node.left), node.operatorToken, node.right);
    // A class throws if what it extends is no constructor.
    if (ts.isClassDeclaration(node) && node.name && node.heritageClauses && isTried(original))
      return [node, factory.createExpressionStatement(marked(factory.createIdentifier(node.name.text)))];
    if (!ts.isVariableDeclaration(node) || !node.initializer) return node;
    return isPlatformCall(node.initializer) && isTried(original)
      ? factory.updateVariableDeclaration(node, node.name, node.exclamationToken, node.type, marked(node.initializer))
      : node;
  });
}
