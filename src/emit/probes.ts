// Rollup, Closure and the minifier each drop an unused value that the platform computes. One that the author leaves
// unused is there to throw, or to advance something, so it passes through a call that none of them knows:
//
//   try { decodeURI(text); } catch { … }      →      try { $probe(decodeURI(text)); } catch { … }
import ts from '#typescript';
import { bottomUp, inPlaceOf } from './rewrite.js';

const { factory } = ts;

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
    ts.isTemplateExpression(node) ||
    ts.isArrayLiteralExpression(node)
  );
}

/** The nearest `try` block or function. What a module does as it loads is left open to tree shaking. */
function frameOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => ts.isFunctionLike(each) || ts.isTryStatement(each));
}

export function markProbes(marker: string): ts.TransformerFactory<ts.SourceFile> {
  const marked = (value: ts.Expression): ts.Expression =>
    inPlaceOf(factory.createCallExpression(factory.createIdentifier(marker), undefined, [value]), value);
  return bottomUp((node, original) => {
    if (ts.isExpressionStatement(node) && isProbe(node.expression) && frameOf(original)) {
      const { expression } = node;
      const value = ts.isVoidExpression(expression) ? expression.expression : expression;
      return factory.updateExpressionStatement(node, marked(value));
    }
    if (!ts.isVariableDeclaration(node) || !node.initializer || !isPlatformCall(node.initializer)) return node;
    const frame = frameOf(original);
    return frame && ts.isTryStatement(frame)
      ? factory.updateVariableDeclaration(node, node.name, node.exclamationToken, node.type, marked(node.initializer))
      : node;
  });
}
